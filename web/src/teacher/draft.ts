// The form's contents: kept as long as the tab, so that a teacher can go to the workbench, and as a file.
import { slot } from "../lib/storage";
import { type Item, type Member, OWN, type Plan } from "./api";
import { toInput } from "./time";

/** The fields hold what was typed, which need not be valid yet. */
export interface Draft {
  title: string;
  attempts: string;
  closes: string;
  solutions?: string;
  askId?: boolean;
  roster?: string;
  items: Item[];
}

/** The draft of a new assignment, or of an edit to the one with this join code. */
export const draftSlot = (code?: string) =>
  slot<Draft>(code ? `cliquelab.plan.${code}` : "cliquelab.plan", "session", (value) =>
    Array.isArray((value as Draft).items) ? (value as Draft) : undefined,
  );

export const draftOf = ({ title, attempts, closesAt, solutions, askId, roster = [], items }: Plan): Draft => ({
  title,
  attempts: String(attempts),
  closes: closesAt ? toInput(new Date(closesAt)) : "",
  solutions,
  askId,
  roster: roster.map(({ studentId, name }) => (studentId ? `${studentId}\t${name}` : name)).join("\n"),
  items,
});

const HEADING = /^((student|first|last|given|family|full|sur) ?)?(name|id|number|no\.?|id number)$/i;

/** Reads lines as they come from a spreadsheet or a list. The student number is the first cell, or else word, with a digit. */
export function readRoster(text: string): { roster: Member[]; rosterLines: number[] } {
  const rows = text
    .split("\n")
    .map((line, i) => ({
      number: i + 1,
      cells: line
        .split(line.includes("\t") ? "\t" : /[;,]/)
        .map((cell) => cell.replaceAll('"', "").trim())
        .filter(Boolean),
    }))
    .filter(({ cells }) => cells.length > 0)
    .filter(({ cells }, i) => i > 0 || !cells.some((cell) => HEADING.test(cell)));
  const roster = rows.map(({ cells }) => {
    const words = cells.flatMap((cell) => cell.split(/\s+/));
    const isAddress = (word: string) => word.includes("@");
    const studentId = words.find((word) => /\d/.test(word) && !isAddress(word));
    return { studentId, name: words.filter((word) => word !== studentId && !isAddress(word)).join(" ") };
  });
  return { roster, rosterLines: rows.map(({ number }) => number) };
}

/** A plan that can be passed on: it has no names and no dates. */
export function planFile({ title, attempts, solutions, askId, items }: Plan): Blob {
  const plan = { title, attempts, solutions, askId, items: items.map((item) => ({ ...item, id: undefined })) };
  return new Blob([`${JSON.stringify(plan, null, 2)}\n`], { type: "application/json" });
}

function readItem(given: unknown, index: number): Item {
  const types = {
    kind: "string",
    level: "number",
    title: "string",
    points: "number",
    wording: "string",
    text: "string",
    instance: "string",
  };
  const fields = Object.entries(types).flatMap(([name, type]) => {
    const value = (given as Record<string, unknown> | null)?.[name] ?? undefined;
    if (value !== undefined && typeof value !== type)
      throw new Error(`In question ${index + 1}, “${name}” must be a ${type}.`);
    return value === undefined ? [] : [[name, value]];
  });
  if (fields.length === 0) throw new Error(`Question ${index + 1} is empty.`);
  return { kind: OWN, ...Object.fromEntries(fields) };
}

/** Checks a file's shape; the server checks its sense. */
export function readPlanFile(text: string): Plan {
  const plan = JSON.parse(text);
  if (!Array.isArray(plan?.items)) throw new Error("It has no list of questions, called “items”.");
  return {
    title: String(plan.title ?? ""),
    attempts: Number(plan.attempts ?? 0),
    solutions: plan.solutions,
    askId: Boolean(plan.askId),
    items: plan.items.map(readItem),
  };
}

export const fileStem = (title: string) =>
  title
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("-") ?? "assignment";
