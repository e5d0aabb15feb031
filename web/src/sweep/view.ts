// Joins the figure to its sweep: the server's, or the one that a kept page holds.
import type { App } from "../state/app";
import { derived, signal } from "../state/store";
import { setCaption } from "../views/stage";
import { mountFigure } from "./figure";
import { followSweep } from "./job";
import type { Sweep } from "./protocol";
import type { Readings } from "./reading";
import { summarise } from "./words";

export interface SweepView {
  ready(): boolean;
  settled(): Promise<Sweep | undefined>;
}

export function mountView(app: App, readings: Readings, kept?: Sweep): SweepView {
  const job = kept
    ? { shown: signal(kept), fresh: signal(kept), settled: async () => kept }
    : followSweep(app, readings);
  /** A kept page cannot solve, so a pick only moves the cursor. */
  const picked = signal<number | null>(null);
  const value = derived(
    [readings.last, job.shown, picked],
    (reading, sweep, at) =>
      at ?? reading?.parameters.find(({ name }) => name === sweep?.parameter)?.value ?? Number.NaN,
  );
  mountFigure(app, job.shown, value, (at) => {
    const sweep = job.fresh.get();
    if (kept) picked.set(at);
    else if (sweep) readings.setValue(sweep.parameter, at);
  });
  if (kept) setCaption("sweep", summarise(kept));
  return { ready: () => job.fresh.get() !== null, settled: job.settled };
}
