// The working of one clique, in sections that the step's card and the list of cliques share.
import "./work.css";
import { nodeLabel } from "../lib/cliques";
import { type Child, html } from "../lib/dom";
import { formatValue, toNumber } from "../lib/format";
import type { Value } from "../protocol";
import type { App } from "../state/app";
import type { CliqueState } from "../state/fold";
import { pagedList } from "../views/paged";
import { convergence } from "./convergence";
import { heatMap } from "./heatmap";
import { type Subject, subproblem } from "./subproblem";
import { timelineOf } from "./timeline";

export function subjectOf(app: App, clique: number): Subject | null {
  const run = app.story.get();
  if (!run?.structure.cliques[clique]) return null;
  return { structure: run.structure, colours: app.colours.get(), clique, arrivals: timelineOf(run.events).arrivals };
}

export const section = (title: string, children: Child[]): HTMLElement =>
  html("div", { class: "work" }, [html("h4", {}, [title]), ...children]);

export const note = (text: string): HTMLElement => html("p", { class: "note" }, [text]);

const labelsOf = ({ structure, clique }: Subject) =>
  (structure.cliques[clique]?.nodes ?? []).map((node) => nodeLabel(structure, node));

/** A large run tells only each clique's value. Selecting the clique fetches the rest. */
export const isBrief = ({ phase, subproblem, passed }: CliqueState): boolean =>
  passed ? Boolean(passed.omitted) : phase === "solved" && !subproblem;

export function problemSection(subject: Subject, state: CliqueState): Child {
  return state.subproblem && section("Its subproblem", [subproblem(subject, state.subproblem)]);
}

export function solutionSection(subject: Subject, state: CliqueState): Child {
  const { solution, iterations } = state;
  if (!solution) return null;
  const { eta, matrix, point } = solution;
  if (isBrief(state)) return section(`Its DNN value is ${formatValue(eta)}`, []);
  const absent = Number.isFinite(toNumber(eta))
    ? "No X came with it: it is too large, or none was needed."
    : "There is no X to show.";
  return section(`Its DNN value is ${formatValue(eta)}${matrix ? ", at this X" : ""}`, [
    matrix ? heatMap(labelsOf(subject), matrix) : note(absent),
    point && note("The best feasible point found for the clique:"),
    ...(point ? pointList(subject, point) : []),
    convergence(solution, iterations),
  ]);
}

/** A value for each of the clique's nodes but the constant. */
export function pointList(subject: Subject, point: Value[]): HTMLElement[] {
  const nodes = subject.structure.cliques[subject.clique]?.nodes ?? [];
  const entries = [...labelsOf(subject).entries()].filter(([i]) => nodes[i] !== 1);
  return valueList(entries, point);
}

/** Each entry is an index into the point, and its name. */
export function valueList(entries: [number, string][], point: Value[]): HTMLElement[] {
  return pagedList(html("dl", { class: "node-values" }), entries, 12, ([i, label]) =>
    html("div", { title: `${label} = ${point[i]}` }, [
      html("dt", {}, [label]),
      html("dd", {}, [formatValue(point[i], 5)]),
    ]),
  );
}
