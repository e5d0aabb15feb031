import type { SolveEvent, Source } from "../protocol";
import type { App } from "./app";
import { followSolve } from "./connection";
import { foldClique } from "./fold";
import { derived, watch } from "./store";

/** A run of more cliques than this is told briefly. */
export const DETAIL_LIMIT = 50;

/** Fetches what a brief run left out of the selected clique, by solving again as far as that clique. */
export function fetchDetails(app: App): void {
  const finished = derived([app.run], (run) => (run?.events.at(-1)?.type === "result" ? run : null));
  let close = () => {};
  watch([finished, app.selection], (run, clique) => {
    close();
    if (run && clique !== null && app.structure.get()?.ofBags) {
      close = fetchMessage(app, run.source, clique);
      return;
    }
    if (!run || clique === null || run.structure.cliques.length <= DETAIL_LIMIT) return;
    if (run.events.some((event) => event.type === "clique_started" && event.clique === clique)) return;
    const told = app.story.get()?.events ?? [];
    const events: SolveEvent[] = [];
    const first = run.events.find((event) => event.type === "clique_solved" && event.clique === clique);
    close = followSolve(
      run.source,
      { clique, cross_check: Number(app.crossCheck.get()) },
      {
        receive(message) {
          if (!("clique" in message) || message.clique !== clique) return;
          if (message.seq <= (events.at(-1)?.seq ?? -1)) events.length = 0;
          events.push(message);
          if (message.type !== "value_passed_up") return;
          close();
          const state = foldClique(events);
          // A time limit can make the two solves differ, and then the details are not this run's.
          if (first?.type === "clique_solved" && first.solution.eta === state.solution?.eta) {
            app.details.set({ events: told, clique, state });
          }
        },
        reconnecting() {},
        lost() {},
      },
    ).close;
  });
}

/** Fetches the table or the curve of a bag, if the run left it out. Returns the means to give up. */
function fetchMessage(app: App, source: Source, index: number): () => void {
  const events = app.story.get()?.events ?? [];
  const brief = events.find(({ type, clique }) => type === "bag_passed_up" && clique === index);
  if (brief?.type !== "bag_passed_up" || !brief.bag.omitted) return () => {};
  const { close } = followSolve(
    source,
    { detail: DETAIL_LIMIT, focus: index, cross_check: Number(app.crossCheck.get()) },
    {
      receive(message) {
        if (message.type !== "bag_passed_up" || message.bag.index !== index) return;
        close();
        if (message.bag.value !== brief.bag.value) return;
        app.details.set({ events, clique: index, state: foldClique([message]) });
      },
      reconnecting() {},
      lost() {},
    },
  );
  return close;
}
