import type { Solving } from "../api";
import { sameClique } from "../lib/cliques";
import type { Fault, Sign, SocketMessage, SolveEvent, Source, Structure } from "../protocol";
import type { App, Attempt, Run } from "./app";
import { CLOSE_TOO_BIG, followSolve } from "./connection";
import { DETAIL_LIMIT, fetchDetails } from "./details";
import { isQuickEdit, typingPause } from "./pace";

/** How long the solve for a slider or a typed number may take before the page shows that it is waiting. */
const GRACE_MS = 400;
const RECONNECTING: Fault = { code: "reconnecting", message: "The connection was lost. Reconnecting…" };

export interface Session {
  /** Without `seconds`, the time limit is the server's. */
  solve(seconds?: number): void;
  /** Asks for the best answer so far. A second call gives up waiting for it. */
  stop(): void;
}

/** Solves the document whenever it changes, and cancels the solve before. */
export function startSession(app: App): Session {
  let timer = 0;
  let solving: Solving | undefined;
  let crossCheck = false;
  /** A slider's solve is under way, within its grace. */
  let sliding = false;
  let begun = false;

  function cancel(phase?: Attempt["phase"]): void {
    clearTimeout(timer);
    solving?.close();
    sliding = false;
    if (phase) app.attempt.set({ phase, warnings: [] });
  }

  /** With `brisk`, the old answer stays until the new one is complete or the grace is over. */
  function solve(seconds?: number, brisk = false): void {
    const source = app.doc.get();
    if (!source) return;
    const hold = source.origin === "slider" && app.run.get() !== null;
    const quiet = hold && app.attempt.get().phase === "done";
    cancel(quiet ? undefined : "running");
    sliding = quiet;
    begun = false;
    if (quiet) update(app, { stopping: false });
    if (quiet) timer = setTimeout(endGrace, GRACE_MS);
    const { collect, release } = collector(app, source, hold || brisk);
    if (brisk) timer = setTimeout(release, GRACE_MS);
    const focus = app.selection.get();
    crossCheck = app.crossCheck.get();
    solving = followSolve(
      source,
      {
        detail: DETAIL_LIMIT,
        cross_check: Number(crossCheck),
        ...(focus !== null && { focus }),
        ...(seconds && { time_limit: seconds }),
      },
      {
        receive(message, moreInBatch) {
          collect(message, moreInBatch);
          begun ||= message.type === "structure";
          if (message.type !== "result" && message.type !== "error") return;
          cancel();
          if (app.doc.get() !== source) solve();
        },
        reconnecting: () => update(app, { warnings: [RECONNECTING] }),
        lost(code) {
          if (app.attempt.get().stopping) return cancel("stopped");
          cancel("failed");
          update(app, { error: dropFault(code) });
        },
      },
    );
  }

  function stop(): void {
    const { stopping, place } = app.attempt.get();
    // A solve that is still waiting for its first turn has no best answer to give.
    if (!stopping && (begun || !place) && solving?.finish()) update(app, { stopping: true });
    else cancel("stopped");
  }

  function endGrace(): void {
    sliding = false;
    update(app, { phase: "running" });
  }

  app.doc.subscribe(() => {
    const doc = app.doc.get();
    if (doc?.origin === "slider") {
      // A quick solve is left to finish, or a moving slider would never see an answer.
      if (!sliding) solve();
      return;
    }
    if (doc?.origin === "typing" && isQuickEdit(app.run.get(), doc)) return solve(undefined, true);
    cancel("pending");
    timer = setTimeout(solve, doc?.origin === "typing" ? typingPause(doc) : 0);
  });
  // A pending solve will read the switch when it starts.
  app.crossCheck.subscribe(
    () => app.crossCheck.get() !== crossCheck && app.attempt.get().phase !== "pending" && solve(),
  );
  addEventListener("online", () => app.attempt.get().error?.code === "connection" && solve());
  fetchDetails(app);
  return { solve, stop };
}

/** Shows a finished run as that of the document. */
export function replay(app: App, events: SolveEvent[], signs?: Sign[]): void {
  const source = app.doc.get();
  if (!source) return;
  update(app, { signs });
  const { collect } = collector(app, source, true);
  // The times at which a search made its progress are not kept, so there is no trail to plot.
  for (const event of events) if (event.type !== "progress") collect(event);
}

function dropFault(code: number): Fault {
  if (code === CLOSE_TOO_BIG) return { code: "too_large", message: "The problem is larger than this server accepts." };
  return { code: "connection", message: "The connection to the server was lost." };
}

function update(app: App, change: Partial<Attempt>): void {
  app.attempt.set({ ...app.attempt.get(), ...change });
}

/** Gathers a socket's messages into a run. With `hold`, the run is shown only once it is complete or released. */
function collector(app: App, source: Source, hold: boolean) {
  let run: Run | undefined;
  let started = 0;
  function release(): void {
    hold = false;
    if (run) show(app, run);
  }
  function collect(message: SocketMessage, moreInBatch = false): void {
    if (message.type === "read") {
      const limits = { now: message.timeLimit, most: message.maxTimeLimit };
      update(app, { format: message.format, warnings: message.warnings ?? [], signs: message.signs ?? [], limits });
    } else if (message.type === "error") update(app, { phase: "failed", error: message.error });
    else if (message.type === "queued") update(app, { place: message.place });
    else if (message.type !== "batch") {
      if (app.attempt.get().place) update(app, { place: 0 });
      if (message.type === "structure") {
        started = performance.now();
        message.structure.cliques ??= [];
        run = { source, structure: keepIfSame(app, message.structure), events: [], trail: [] };
      } else if (run && message.seq <= (run.events.at(-1)?.seq ?? -1)) {
        run = { ...run, events: run.events.filter(({ seq }) => seq < message.seq), trail: [] };
      }
      if (run && message.type === "progress") {
        run.trail = [...run.trail, { ...message.progress, seconds: (performance.now() - started) / 1000 }];
      }
      run?.events.push(message);
      if (run && (!(hold || moreInBatch) || message.type === "result")) show(app, run);
      if (message.type === "result") update(app, { phase: "done" });
    }
  }
  return { collect, release };
}

/** An edit that leaves the graph alone also leaves its drawing and the zoom. */
function keepIfSame(app: App, structure: Structure): Structure {
  const before = app.run.get()?.structure;
  const alike = before?.nodes.length === structure.nodes.length;
  const graphOf = (whole: Structure) => JSON.stringify({ ...whole, objective: Boolean(whole.objective) });
  if (!before || !alike || graphOf(before) !== graphOf(structure)) return structure;
  return Object.assign(before, { objective: structure.objective });
}

/** Shows a run. The selection follows its clique into a new structure. */
function show(app: App, run: Run): void {
  const [before, drawn, selected] = [app.run.get(), app.structure.get(), app.selection.get()];
  const changed = before && before.structure !== run.structure;
  if (before?.events !== run.events) app.cursor.set(null);
  if (changed) {
    app.hover.set(null);
    app.selection.set(null);
    app.folding.close();
  }
  app.run.set({ ...run });
  const after = app.structure.get();
  if (changed && drawn && after && selected !== null) app.selection.set(sameClique(drawn, selected, after));
}
