// Keeps a typed matrix in the options, and so in links and drafts. Entries are named by labels, which outlast edits.
import type { App } from "../state/app";
import type { Entry } from "./protocol";

const KEY = "completion.entries";
/** An option holds 4,096 bytes, so the JSON, written in ASCII, is cut into parts; KEY counts them. */
const PART = 4000;
const MOST_PARTS = 64;

type Label = (node: number) => string;

/** Keeps the entries, or with none forgets them. Returns false if they are too long to keep. */
export function keep(app: App, entries: Entry[], label: Label): boolean {
  const text = JSON.stringify(entries.map(({ i, j, value }) => [label(i), label(j), value])).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const count = Math.ceil(text.length / PART);
  const options = Object.fromEntries(Object.entries(app.options.get()).filter(([key]) => !key.startsWith(KEY)));
  if (entries.length > 0 && count <= MOST_PARTS) {
    options[KEY] = count;
    for (let k = 0; k < count; k++) options[`${KEY}.${k}`] = text.slice(k * PART, (k + 1) * PART);
  }
  app.options.set(options);
  return count <= MOST_PARTS;
}

/** The entries, each with its kept value if it has one. */
export function withKept(app: App, entries: Entry[], label: Label): Entry[] {
  const options = app.options.get();
  const length = Math.min(MOST_PARTS, Number(options[KEY]) || 0);
  const name = (...labels: unknown[]) => JSON.stringify(labels.sort());
  const kept = new Map<string, string>();
  try {
    const text = Array.from({ length }, (_, k) => options[`${KEY}.${k}`]).join("");
    for (const [a, b, value] of JSON.parse(text || "[]")) kept.set(name(a, b), String(value));
  } catch {
    // A link may hold anything; what cannot be read leaves the example in place.
  }
  return entries.map(({ i, j, value }) => ({ i, j, value: kept.get(name(label(i), label(j))) ?? value }));
}
