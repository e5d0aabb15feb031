// One history for the text and the drawing.
import type { Point } from "../layout/geometry";
import type { App, Doc } from "../state/app";
import { signal } from "../state/store";
import type { Canvas } from "../views/canvas";

const BURST_MS = 1000;
const MOST_STEPS = 500;
const MOST_CHARACTERS = 50e6;
/** Origins that open another problem. The last two bring their own pins. */
const OPENING = ["file", "example", "pose", "link", "restore"];

const SOURCE_FIELDS = ["text", "filename", "problem", "maximize"] as const;

export const opensProblem = (doc: Doc | null): boolean => OPENING.includes(doc?.origin ?? "");

interface State {
  doc: Doc | null;
  pins: ReadonlyMap<string, Point>;
}

/** A state to go to. `refit` says that the drawing there is another one altogether. */
interface Step extends State {
  refit: boolean;
}

export type History = ReturnType<typeof createHistory>;

export function createHistory(app: App, canvas: Canvas) {
  const past: Step[] = [];
  const future: Step[] = [];
  const depth = signal({ past: 0, future: 0 });
  let doc = app.doc.get();
  let burst = { kind: "", time: 0 };
  const count = () => depth.set({ past: past.length, future: future.length });

  /** Call before a change. Changes of one kind in quick succession are one step; a slider's, until it is let go. */
  function checkpoint(kind = "", refit = false): void {
    const time = performance.now();
    const continues = kind && kind === burst.kind && (kind === "slider" || time - burst.time < BURST_MS);
    burst = { kind, time };
    if (continues || !doc) return;
    past.push({ doc, pins: app.pinned.get(), refit });
    const size = () => past.reduce((sum, step) => sum + (step.doc?.text.length ?? 0), 0);
    while (past.length > MOST_STEPS || (past.length > 1 && size() > MOST_CHARACTERS)) past.shift();
    future.length = 0;
    count();
  }

  /** Returns whether there was a step to take. */
  function travel(from: Step[], to: Step[]): boolean {
    const step = from.pop();
    if (!step?.doc) return false;
    burst.kind = "";
    to.push({ doc, pins: app.pinned.get(), refit: step.refit });
    canvas.hold(!step.refit && step.pins.size > 0);
    // Nodes about to vanish keep their places until the new graph arrives.
    app.pinned.set(step.refit || !step.pins.size ? step.pins : new Map([...app.pinned.get(), ...step.pins]));
    if (SOURCE_FIELDS.some((field) => step.doc?.[field] !== doc?.[field])) {
      app.doc.set({ ...step.doc, origin: "history" });
    }
    count();
    return true;
  }

  app.doc.subscribe(() => {
    const next = app.doc.get();
    const origin = next?.origin ?? "";
    // A pose that the page chose belongs to the step that brought the text.
    if (origin !== "history" && origin !== "default-pose") {
      checkpoint(origin === "typing" || origin === "slider" ? origin : "", opensProblem(next) || origin === "blank");
    }
    doc = next;
    if (opensProblem(next)) canvas.hold(false);
    if (["file", "example", "pose"].includes(origin)) app.pinned.set(new Map());
  });
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, () => (burst = { kind: "", time: 0 }), { capture: true });
  }

  return { depth, checkpoint, undo: () => travel(past, future), redo: () => travel(future, past) };
}
