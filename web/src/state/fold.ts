import type { Iteration, PassedDown, PassedUp, Result, RuleCheck, Solution, SolveEvent, Subproblem } from "../protocol";

export interface CliqueState {
  phase: "waiting" | "solving" | "solved";
  subproblem?: Subproblem;
  iterations: Iteration[];
  solution?: Solution;
  rules: RuleCheck[];
  up?: PassedUp;
  down?: PassedDown;
}

/** What is known after some of a run's events. */
export interface Progress {
  cliques: CliqueState[];
  solved: number;
  /** The last event that has a sentence. */
  step?: SolveEvent;
  result?: Result;
}

/** Folds the first `count` events. It is pure, so any moment of a run can be shown. */
export function fold(events: readonly SolveEvent[], count: number): Progress {
  const progress: Progress = { cliques: [], solved: 0 };
  for (const event of events.slice(0, count)) {
    if (event.type === "result") progress.result = event.result;
    else if (event.text) progress.step = event;
    if (event.type === "structure") {
      progress.cliques = event.structure.cliques.map(() => ({ phase: "waiting", iterations: [], rules: [] }));
    }
    const clique = progress.cliques[event.clique];
    if (clique) apply(clique, event);
  }
  progress.solved = progress.cliques.filter((clique) => clique.phase === "solved").length;
  return progress;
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
  }
}
