// What a bag passes up, in the user's names and sense, and the words for it.
import { cliqueName } from "../lib/cliques";
import { formatValue, plural, toNumber } from "../lib/format";
import type { BagStep, Parabola, Result, Structure, Value } from "../protocol";
import { TOLERANCE } from "../views/values";

/** The solver's tolerance.ParabolaTouch: within it, relative to max(1, |cost|), a parabola touches its message. */
const TOUCH = 1e-5;
const MOST_NAMED = 6;

export interface Piece extends Parabola {
  from: number;
  to: number;
}

/** Unknown numbers are NaN, and an infeasible entry costs `worst`. */
export interface Message {
  name: string;
  kind: NonNullable<BagStep["kind"]>;
  maximize: boolean;
  worst: number;
  separator: string[];
  chosen: number[];
  value: number;
  relaxed: number;
  table: { at: number[]; cost: number; relaxed: number }[];
  /** The pieces and the parabola are functions of this variable, which is chosen at `at`. */
  variable: string;
  at: number;
  pieces: Piece[];
  parabola?: Parabola;
  omitted: boolean;
  gap: boolean;
}

/** The solver minimises, so a maximisation's costs change sign. */
export const inUsersSense = ({ maximize }: { maximize?: boolean }, cost: Value): number =>
  maximize ? 0 - toNumber(cost) : toNumber(cost);

/** The number on a bag, or nothing if it is not known. */
export const bagValue = ({ value }: BagStep, maximize = false, digits = 4): string =>
  value === null ? "" : value === "inf" ? "infeasible" : formatValue(inUsersSense({ maximize }, value), digits);

/** A variable that is named by a number would read as that number in a formula, so 12 is written x₁₂. */
export const symbolOf = (name: string): string =>
  /^\d+$/.test(name) ? `x${[...name].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("")}` : name;

export function messageOfBag(structure: Structure, step: BagStep): Message {
  const turn = (cost: Value) => inUsersSense(structure, cost);
  const turned = ({ a, b, c }: Parabola) => ({ a: turn(a), b: turn(b), c: turn(c) });
  const separator = structure.bags?.[step.index]?.separator.map(symbolOf) ?? [];
  const [chosen, variable] = [(step.chosen ?? []).map(toNumber), symbolOf(step.variable ?? "")];
  return {
    name: cliqueName(structure, step.index),
    kind: step.kind ?? "none",
    maximize: Boolean(structure.maximize),
    worst: turn("inf"),
    separator,
    chosen,
    value: turn(step.value),
    relaxed: turn(step.relaxed),
    table: (step.table ?? []).map(({ at, cost, relaxed }) => ({
      at: at.map(toNumber),
      cost: turn(cost),
      relaxed: turn(relaxed),
    })),
    variable,
    at: chosen[separator.indexOf(variable)] ?? Number.NaN,
    pieces: (step.pieces ?? []).map((piece) => ({
      ...turned(piece),
      from: toNumber(piece.from),
      to: toNumber(piece.to),
    })),
    parabola: step.parabola && turned(step.parabola),
    omitted: Boolean(step.omitted),
    gap: Boolean(step.gap),
  };
}

/** How far the relaxation is from the message at the chosen separator: 0 if it touches, and NaN if either is unknown. */
export function parting({ value, relaxed }: Message): number {
  const distance = Math.abs(value - relaxed);
  if (!Number.isFinite(distance)) return Number.NaN;
  return distance <= TOUCH * Math.max(1, Math.abs(value)) ? 0 : distance;
}

export const costWord = ({ maximize }: { maximize?: boolean }): string => (maximize ? "best value" : "least cost");

/** "a = 1, b = 0.5". */
export function assignments(names: string[], values: Value[]): string {
  const parts = names.slice(0, MOST_NAMED).map((name, i) => `${name}\u00a0=\u00a0${formatValue(values[i], 4)}`);
  return parts.join(", ") + (names.length > MOST_NAMED ? ", …" : "");
}

/** `told` is the solver's sentence, which is in its own sense, and alone knows why a message is missing. */
export function upSentence(message: Message, told = ""): string {
  const gap = parting(message) === 0 ? "Yet a gap opens here, which shows further up." : "A gap opens here.";
  return [opening(message, told), comparison(message), message.gap && gap].filter(Boolean).join(" ");
}

function opening(message: Message, told: string): string {
  const { name, kind, separator, variable, pieces, value } = message;
  const what = `Bag ${name} passes up its subtree’s ${costWord(message)}`;
  if (kind === "table") return `${what} as a table over ${separator.join(", ")}.`;
  if (kind === "curve")
    return `${what} as a curve in ${variable}${pieces.length > 1 ? `, in ${plural(pieces.length, "piece")}` : ""}.`;
  if (kind === "none") return told.replace(/\. (At the chosen|The relaxation|A gap) .*/s, ".");
  if (value === message.worst) return `Bag ${name} is at the top, and no point of its tree is feasible.`;
  const cost = `the ${costWord(message)} of its whole tree is ${formatValue(value)}`;
  return `Bag ${name} is at the top: without any constant term, ${cost}.`;
}

function comparison(message: Message): string {
  const { separator, chosen, value, relaxed, maximize } = message;
  const distance = parting(message);
  const apart = `${formatValue(distance, 3)} ${maximize ? "above" : "below"}`;
  if (separator.length === 0) {
    if (Number.isNaN(distance)) return "";
    return distance ? `With one cone for each bag, the relaxation lies ${apart}.` : "The relaxation gives the same.";
  }
  const at = `At the chosen ${assignments(separator, chosen)}`;
  if (chosen.length === 0) return "";
  if (!Number.isFinite(value))
    return Number.isFinite(relaxed) ? `${at} the relaxation gives ${formatValue(relaxed)}.` : "";
  const rest = Number.isNaN(distance) ? "" : `, and the relaxation ${distance ? `lies ${apart}` : "touches it"}`;
  return `${at} it is ${formatValue(value)}${rest}.`;
}

/** How the top bags' numbers and the objective's constant make the optimum; nothing if there is no constant. */
export function constantWords(structure: Structure, steps: (BagStep | undefined)[], result?: Result): string {
  const { count, sum, constant } = topsOf(structure, steps, result);
  if (!result || !constant) return "";
  const share = `${count === 1 ? "The top bag’s" : "The top bags’ sum"} ${formatValue(sum)}`;
  return `${share} and the objective’s constant ${formatValue(constant)} make ${formatValue(result.objective)}.`;
}

function topsOf(structure: Structure, steps: (BagStep | undefined)[], result?: Result) {
  const tops = steps.filter((_, index) => structure.cliques[index]?.parent === -1);
  const sum = tops.reduce((all, step) => all + inUsersSense(structure, step?.value ?? null), 0);
  const rest = toNumber(result?.objective ?? null) - sum;
  const left =
    tops.length > 0 && result?.status === "optimal" && Math.abs(rest) > TOLERANCE * Math.max(1, Math.abs(sum));
  return { count: tops.length, sum, constant: left ? rest : 0 };
}

/** Says what the numbers on the bags are, and how they make up the answer. */
export function bagAccount(structure: Structure, steps: (BagStep | undefined)[], result?: Result): string {
  if (!result || !steps.some((step) => typeof step?.value === "number")) return "";
  const { constant } = topsOf(structure, steps, result);
  const added = constant ? ` The objective’s constant adds ${formatValue(constant)}.` : "";
  return `A bag’s number is its subtree’s ${costWord(structure)} at the chosen point.${added}`;
}
