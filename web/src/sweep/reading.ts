// The text as the server read it: typeset, and with the places of its parameters.
import { asUpload, page, request } from "../api";
import { keepWithPage } from "../kept/data";
import { LONGEST_EDITED } from "../lib/files";
import { opensProblem } from "../sketch/history";
import type { App } from "../state/app";
import { derived, signal } from "../state/store";
import type { Parameter, Typeset } from "./protocol";

/** The least time between two requests, while a slider moves or someone types. */
const PAUSE_MS = 250;

export interface Reading extends Typeset {
  text: string;
}

export type Readings = ReturnType<typeof followReading>;

/** The server counts the bytes of a text that has no byte order mark and no carriage returns. */
const decoded = (text: string) => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");

function place(text: string, { mathml, parameters }: Typeset): Reading {
  const plain = decoded(text);
  // Nor does it count the opening of a Markdown fence around the whole.
  const fence = plain.startsWith("```") && /\n```[ \t\n]*$/.test(plain) ? plain.indexOf("\n") : 0;
  const bytes = new TextEncoder().encode(plain.slice(fence));
  const units = (count: number) => fence + new TextDecoder().decode(bytes.subarray(0, count)).length;
  return { text, mathml, parameters: parameters.map((p) => ({ ...p, start: units(p.start), end: units(p.end) })) };
}

/** The text with something else in place of a parameter's value. */
export function withValue({ text }: Reading, { start, end }: Parameter, value: string): string {
  const plain = decoded(text);
  return plain.slice(0, start) + value + plain.slice(end);
}

export function followReading(app: App) {
  const last = signal<Reading | null>(null);
  /** The reading of the very text in the editor, if there is one. */
  const current = derived([last, app.doc], (reading, doc) => (reading?.text === doc?.text ? reading : null));
  let asked: string | undefined;
  let asking: Promise<void> | undefined;

  /** Asks only about a text that a solve has read, so a fault is reported once. */
  async function ask(): Promise<void> {
    const [source, { format, phase, error }] = [app.run.get()?.source, app.attempt.get()];
    // A slip in typing keeps the last reading, but another problem that has no run must not stand over it.
    if (phase === "failed" && !current.get() && (error?.choices || opensProblem(app.doc.get()))) {
      asked = undefined;
      return last.set(null);
    }
    if (!source || !format || source !== app.doc.get() || source.text === asked) return;
    asked = source.text;
    if (format !== "qop" || source.text.length > LONGEST_EDITED) return last.set(null);
    try {
      const answer = await request<Typeset>(...asUpload("/api/typeset", source));
      const slid = current.get();
      // A slider that has moved on knows its own places.
      if (slid && slid.text !== source.text) last.set({ ...slid, mathml: answer.mathml });
      else last.set(place(source.text, answer));
    } catch {
      if (!current.get()) last.set(null);
      asked = undefined;
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    await ask();
  }

  function refresh(): void {
    if (page.kept || (page.embed && !app.options.get().sweep)) return;
    asking ??= ask().finally(() => {
      asking = undefined;
    });
  }
  // After the rest of a message, which may bring the format and the run together.
  for (const source of [app.run, app.attempt]) source.subscribe(() => setTimeout(refresh));

  const kept = keepWithPage<Typeset>("typeset", async () => {
    refresh();
    await asking;
    return current.get() ?? undefined;
  });
  if (kept) last.set({ ...kept, text: app.doc.get()?.text ?? "" });

  /** Writes a value into the text, which is then solved as a slider's. */
  function setValue(name: string, value: number): void {
    const [reading, doc] = [current.get(), app.doc.get()];
    const changed = reading?.parameters.find((each) => each.name === name);
    if (!reading || !doc || !changed || changed.value === value) return;
    const text = withValue(reading, changed, String(value));
    const end = changed.start + String(value).length;
    const shift = end - changed.end;
    const parameters = reading.parameters.map((each) => {
      if (each === changed) return { ...each, value, end };
      return each.start > changed.start ? { ...each, start: each.start + shift, end: each.end + shift } : each;
    });
    asked = undefined;
    last.set({ ...reading, text, parameters });
    app.doc.set({ ...doc, text, origin: "slider" });
  }

  return { last, current, setValue };
}
