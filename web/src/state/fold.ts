import type {
  BagStep,
  Iteration,
  PassedDown,
  PassedUp,
  Result,
  RuleCheck,
  Solution,
  SolveEvent,
  Subproblem,
} from "../protocol";

export interface CliqueState {
  phase: "waiting" | "solving" | "solved";
  subproblem?: Subproblem;
  iterations: Iteration[];
  solution?: Solution;
  rules: RuleCheck[];
  up?: PassedUp;
  down?: PassedDown;
  /** A bag has these two alone: its message, and its point. */
  passed?: BagStep;
  chosen?: BagStep;
}

/** What is known after some of a run's events. */
export interface Progress {
  cliques: CliqueState[];
  solved: number;
  /** The last event that has a sentence. */
  step?: SolveEvent;
  result?: Result;
}

/** What a brief run, known by its events, left out of one clique. */
export interface Details {
  events: readonly SolveEvent[];
  clique: number;
  state: CliqueState;
}

/** Folds the events of one clique. */
export function foldClique(events: readonly SolveEvent[]): CliqueState {
  const state: CliqueState = { phase: "waiting", iterations: [], rules: [] };
  for (const event of events) apply(state, event);
  return state;
}

const WAITING = foldClique([]);

/** Folds the first `count` events, so any moment of a run can be shown. */
export const fold = (events: readonly SolveEvent[], count: number): Progress => folder(events)(count);

/**
 * Folds a growing list of events to any count. Only the cliques that have an event between the last
 * count and the new one are folded again; the others keep their state, which is never changed.
 */
export function folder(events: readonly SolveEvent[]): (count: number) => Progress {
  const own: SolveEvent[][] = [];
  let cliques: CliqueState[] = [];
  let [indexed, at, solved] = [0, 0, 0];
  return (wanted) => {
    for (const event of events.slice(indexed)) {
      if (event.type === "structure") {
        cliques = event.structure.cliques.map(() => WAITING);
        for (const _ of cliques) own.push([]);
      }
      own[event.clique]?.push(event);
    }
    indexed = events.length;
    const count = Math.max(0, Math.min(wanted, indexed));
    const last = events[count - 1];
    const touched = new Set(events.slice(Math.min(at, count), Math.max(at, count)).map(({ clique }) => clique));
    touched.delete(-1);
    cliques = cliques.slice();
    for (const index of touched) {
      const state = foldClique(own[index]?.filter(({ seq }) => last && seq <= last.seq) ?? []);
      solved += Number(state.phase === "solved") - Number(cliques[index]?.phase === "solved");
      cliques[index] = state;
    }
    at = count;
    const result = last?.type === "result" ? last.result : undefined;
    return { cliques: last ? cliques : [], solved, step: lastStep(events, count), result };
  };
}

function lastStep(events: readonly SolveEvent[], count: number): SolveEvent | undefined {
  for (let i = count - 1; i >= 0; i--) {
    const event = events[i];
    if (event?.text && event.type !== "result" && event.type !== "progress") return event;
  }
  return undefined;
}

export function withDetails(progress: Progress, { clique, state }: Details): Progress {
  const brief = progress.cliques[clique];
  if (brief?.phase !== "solved") return progress;
  return {
    ...progress,
    cliques: progress.cliques.with(clique, { ...state, up: brief.up, down: brief.down, chosen: brief.chosen }),
  };
}

function apply(clique: CliqueState, event: SolveEvent): void {
  switch (event.type) {
    case "clique_started":
      clique.phase = "solving";
      clique.subproblem = event.subproblem;
      break;
    case "iteration":
      clique.iterations.push(event.iteration);
      break;
    case "clique_solved":
      clique.phase = "solved";
      clique.solution = event.solution;
      break;
    case "rule_checked":
      clique.rules.push(event.rule);
      break;
    case "value_passed_up":
      clique.up = event.up;
      break;
    case "solution_passed_down":
      clique.down = event.down;
      break;
    case "bag_passed_up":
      clique.phase = "solved";
      clique.passed = event.bag;
      break;
    case "bag_passed_down":
      clique.chosen = event.bag;
      break;
  }
}
