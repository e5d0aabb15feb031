// Sends the inspector's edits to the server, one at a time.
import { Refusal, request, sourceOf } from "../api";
import { messageOf } from "../lib/format";
import type { Source } from "../protocol";
import type { App, Doc } from "../state/app";

/** An edit of docs/sketch-api.md. */
export interface Edit {
  op: string;
  constraint?: number;
  [field: string]: unknown;
}

interface Job {
  edit: Edit;
  origin: "slider" | "inspector";
  /** Names the number that the edit sets. A later job with the same key replaces it. */
  key?: string;
  done?: () => void;
}

export const ask = <T>(route: string, source: Source, more: object = {}) =>
  request<T>(`/api/sketch/${route}`, {
    json: { ...sourceOf(source), ...more },
  });

/** Has the server edit a text. If that would write out its sums and parameters, the user is asked first. */
export async function askForEdits<T>(source: Source, edits: Edit[]): Promise<T> {
  try {
    return await ask<T>("edit", source, { edits });
  } catch (error) {
    if (!(error instanceof Refusal && error.code === "would_expand")) throw error;
    if (!confirm(`${error.message}\n\nWrite the text out, and make the edit?`)) throw error;
    return ask<T>("edit", source, { edits, expand: true });
  }
}

export type Edits = ReturnType<typeof createEdits>;

export function createEdits(app: App, tell: (text: string, failed: boolean) => void) {
  const made = new WeakSet<Source>();
  /** The texts in which constraints have the numbers that the page shows. */
  let numbered = new WeakSet<Source>();
  let queue: Job[] = [];
  let busy = false;
  /** Each value of one slider is applied to the text it began with, so passing through 0 leaves no trace. */
  let slide: { key: string; base: Source; last: Source } | undefined;

  async function run({ edit, origin, key, done }: Job): Promise<void> {
    const doc = app.doc.get();
    if (!doc || (edit.constraint !== undefined && !numbered.has(doc))) return;
    const base = slide && slide.key === key && slide.last === doc ? slide.base : doc;
    const { filename, text, notes } = await askForEdits<Source & { notes: string[] }>(base, [edit]);
    if (app.doc.get() !== doc) {
      queue = [];
      return;
    }
    const next: Doc = { filename, text, origin };
    made.add(next);
    if (key && numbered.has(doc)) numbered.add(next);
    slide = key ? { key, base, last: next } : undefined;
    tell(notes.join(" "), false);
    app.doc.set(next);
    done?.();
  }

  async function drain(): Promise<void> {
    busy = true;
    for (let job = queue.shift(); job; job = queue.shift())
      await run(job).catch((error) => {
        // The rest of a slider's values would each ask the same question.
        if (error instanceof Refusal && error.code === "would_expand") queue = [];
        tell(messageOf(error), true);
      });
    busy = false;
  }

  return {
    send(job: Job): void {
      queue = [...queue.filter(({ key }) => !key || key !== job.key), job];
      if (!busy) void drain();
    },
    busy: () => busy,
    made: (source: Source | undefined) => source !== undefined && made.has(source),
    /** Says from which text the constraints on the page were numbered. */
    shows(source: Source): void {
      numbered = new WeakSet([source]);
    },
  };
}
