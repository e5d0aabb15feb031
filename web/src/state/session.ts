import { streamSolve } from "../api";
import type { Fault, SocketMessage, Source, Structure } from "../protocol";
import type { App, Attempt, Run } from "./app";

const TYPING_PAUSE_MS = 350;
/** A large figure is slow to paint, so it is shown new events less often. */
const PAINT_PAUSE_MS_PER_CLIQUE = 0.25;
const CLOSE_TOO_BIG = 1009;

export interface Session {
  solve(): void;
  stop(): void;
}

/** Solves the document whenever it changes, and cancels the solve before. */
export function startSession(app: App): Session {
  let timer = 0;
  let close = () => {};

  function cancel(phase: Attempt["phase"]): void {
    clearTimeout(timer);
    close();
    app.attempt.set({ phase, warnings: [] });
  }

  function solve(): void {
    const source = app.doc.get();
    if (!source) return;
    cancel("running");
    close = streamSolve(
      source,
      (message) => receive(app, source, message),
      (code) => update(app, { phase: "failed", error: dropFault(code) }),
    );
  }

  app.doc.subscribe(() => {
    cancel("pending");
    timer = setTimeout(solve, app.doc.get()?.origin === "typing" ? TYPING_PAUSE_MS : 0);
  });
  return { solve, stop: () => cancel("stopped") };
}

function dropFault(code: number): Fault {
  if (code === CLOSE_TOO_BIG) return { code: "too_large", message: "The problem is larger than this server accepts." };
  return { code: "connection", message: "The connection to the server was lost." };
}

function update(app: App, change: Partial<Attempt>): void {
  app.attempt.set({ ...app.attempt.get(), ...change });
}

/** The runs whose new events the views are about to be told of. */
const announced = new WeakSet<Run>();

function receive(app: App, source: Source, message: SocketMessage): void {
  if (message.type === "read") {
    update(app, { format: message.format, warnings: message.warnings ?? [] });
  } else if (message.type === "error") {
    update(app, { phase: "failed", error: message.error });
  } else if (message.type === "structure") {
    message.structure.cliques ??= [];
    const structure = keepIfSame(app, message.structure);
    app.cursor.set(null);
    app.run.set({ source, structure, events: [message] });
  } else {
    const run = app.run.get();
    if (run?.source !== source) return;
    run.events.push(message);
    if (message.type === "result") {
      app.run.set({ ...run });
      update(app, { phase: "done" });
    } else if (!announced.has(run)) {
      announced.add(run);
      const pause = run.structure.cliques.length * PAINT_PAUSE_MS_PER_CLIQUE;
      setTimeout(() => app.run.get() === run && app.run.set({ ...run }), pause);
    }
  }
}

/** An edit that leaves the graph alone also leaves its drawing, the zoom and the selection. */
function keepIfSame(app: App, structure: Structure): Structure {
  const before = app.structure.get();
  if (before && JSON.stringify(before) === JSON.stringify(structure)) return before;
  if (before) {
    app.selection.set(null);
    app.hover.set(null);
  }
  return structure;
}
