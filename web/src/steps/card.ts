import { bagPlan, bagSections } from "../bags/working";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, type Child, fill, html } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { SolveEvent } from "../protocol";
import type { App } from "../state/app";
import type { CliqueState } from "../state/fold";
import { derived, type Readable, watch } from "../state/store";
import { checklists } from "./checklist";
import { type Subject, update } from "./subproblem";
import type { Position } from "./timeline";
import { isBrief, note, pointList, problemSection, section, solutionSection, subjectOf } from "./work";

const PLAN = [
  "Each clique shares one node, its separator, with what lies above it.",
  "On the way up, a clique is solved with its separator at 1, and its value joins the separator's squared term.",
  "On the way down, each clique's point is scaled by the value that its separator has taken.",
];

/** While the player is held at a step, the answer panel shows that step's working in place of the answer. */
export function mountCard(app: App, position: Readable<Position>): void {
  const held = derived([position], ({ stepping, step }) => (stepping ? step : undefined));
  // A clique's state changes within a step as rule checks or fetched details arrive.
  const known = derived([held, app.progress], (step, { cliques }) => {
    const state = cliques[step?.event.clique ?? -1];
    return `${state?.rules.length} ${Boolean(state?.subproblem)} ${state?.passed?.omitted}`;
  });
  watch([held, known], (step) => fill(byId("step"), step ? card(app, step.event) : []));
  watch([held], () => byId("answer").scrollTo({ top: 0 }));
}

function card(app: App, event: SolveEvent): Child[] {
  if (event.type === "structure") {
    const items = (event.structure.ofBags ? bagPlan(event.structure) : PLAN).map((text) => html("li", {}, [text]));
    return [html("ol", { class: "plan" }, items)];
  }
  const subject = subjectOf(app, event.clique);
  const state = app.progress.get().cliques[event.clique];
  if (!subject || !state) return [];
  const { ofBags } = subject.structure;
  const wanted = ofBags ? "Fetch what it passes up" : "Fetch its subproblem and solution";
  const more = html("button", { type: "button", class: "button" }, [wanted]);
  more.addEventListener("click", () => app.selection.set(event.clique));
  return [
    html("div", { class: `step-card ${subject.colours[event.clique]}` }, [
      html("h3", {}, [ofBags ? "Bag " : "Clique ", html("i", {}, [cliqueName(subject.structure, event.clique)])]),
      ...(ofBags ? bagSections(subject.structure, state) : sections(subject, state, event)),
      isBrief(state) && more,
    ]),
  ];
}

function sections(subject: Subject, state: CliqueState, event: SolveEvent): Child[] {
  const { structure, clique } = subject;
  const separator = structure.cliques[clique]?.separator ?? 0;
  const label = nodeLabel(structure, separator);
  const problem = problemSection(subject, state);
  switch (event.type) {
    case "clique_started":
      return [problem, note("Its DNN relaxation puts an entry of a doubly nonnegative matrix X for each product.")];
    case "rule_checked":
      return [problem, section("Is the relaxation exact?", checklists(structure, state.rules))];
    case "value_passed_up": {
      const title = separator > 1 ? `Its value joins the term in ${label}²` : "Its value joins the total";
      const added = event.up.effect === "add" && separator > 0;
      return [problem, added && section(title, [update(subject, event.up)]), solutionSection(subject, state)];
    }
    case "solution_passed_down": {
      const title = separator > 1 ? `Its point, scaled by ${label} = ${formatValue(event.down.scale)}` : "Its point";
      return [section(title, pointList(subject, event.down.point)), problem, solutionSection(subject, state)];
    }
    default:
      return [problem, solutionSection(subject, state)];
  }
}
