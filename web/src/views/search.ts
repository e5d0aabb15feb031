import "./search.css";
import { byId, fill, setText } from "../lib/dom";
import type { Result } from "../protocol";
import type { App, Attempt, Sample } from "../state/app";
import type { Session } from "../state/session";
import { derived, watch } from "../state/store";
import { positionOf } from "../steps/timeline";
import { closingGap, formatSeconds } from "./closing";

/** Each longer search has this many times the time of the last. */
const LONGER = 3;
/** A search that closed sooner than this, in seconds, was over before anyone could watch it. */
const WATCHABLE = 0.3;

/** Shows the search as a closing gap, and offers more time to one that was cut short. */
export function mountSearch(app: App, session: Session): void {
  const longer = byId("longer");
  longer.addEventListener("click", () => session.solve(nextLimit(app.attempt.get())));
  const trail = derived([app.run], (run) => run?.trail ?? []);
  const result = derived([app.progress], (progress) => progress.result);
  const stepping = derived([positionOf(app)], (position) => position.stepping);

  watch([trail, result, app.attempt, stepping], (samples, answer, attempt, held) => {
    const all = withEnd(samples, answer);
    const plotted = (all.at(-1)?.seconds ?? 0) >= WATCHABLE;
    const cut = attempt.phase === "done" && Boolean(answer?.stopped);
    const seconds = cut ? nextLimit(attempt) : undefined;
    byId("search").hidden = held || !(plotted || seconds);
    byId("closing").hidden = !plotted;
    const span = answer ? undefined : attempt.limits?.now;
    fill(byId("closing"), plotted ? closingGap(all, Boolean(app.structure.get()?.maximize), span) : []);
    longer.hidden = !seconds;
    if (seconds) setText(longer, `Search ${attempt.stopping ? "again" : "longer"}, up to ${formatSeconds(seconds)}`);
  });
}

/** The limit of the next try: the same after Stop, and otherwise a longer one if the server allows it. */
function nextLimit({ limits, stopping }: Attempt): number | undefined {
  if (!limits || stopping) return limits?.now;
  return limits.now < limits.most ? Math.min(LONGER * limits.now, limits.most) : undefined;
}

function withEnd(samples: readonly Sample[], result?: Result): readonly Sample[] {
  const last = samples.at(-1);
  if (!last || !result) return samples;
  const seconds = Math.max(last.seconds, result.timing.seconds);
  return [...samples, { ...last, objective: result.objective, bound: result.bound, seconds }];
}
