import "./cliques.css";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { allEqual, formatInterval, formatValue } from "../lib/format";
import type { CliqueResult } from "../protocol";
import type { App } from "../state/app";
import type { CliqueState } from "../state/fold";
import { watch } from "../state/store";
import { checklists } from "../steps/checklist";
import { ruleName } from "../steps/rules";
import type { Subject } from "../steps/subproblem";
import { isBrief, problemSection, section, solutionSection, subjectOf } from "../steps/work";
import { pagedList } from "./paged";

interface Row {
  item: HTMLElement;
  button: HTMLElement;
  rules: HTMLElement;
  value: HTMLElement;
}

/** Lists the cliques from the root down. The selected one opens to its rules, its subproblem and its solution. */
export function mountCliques(app: App): void {
  const rows = new Map<number, Row>();
  const detail = html("div", { class: "clique-detail" });
  let list = html("ul");
  /** What the detail was drawn from. Drawing it again would close what the reader has opened. */
  let drawn: unknown[] = [];

  function rowOf(index: number): Row {
    const row = rows.get(index) ?? makeRow(app, index);
    rows.set(index, row);
    return row;
  }

  watch([app.structure], (structure) => {
    rows.clear();
    list = html("ul");
    const order = [...(structure?.cliques.keys() ?? [])].reverse();
    const heading = html("h3", { class: "eyebrow" }, ["Cliques"]);
    fill(byId("cliques"), order.length ? [heading, ...pagedList(list, order, 12, (index) => rowOf(index).item)] : []);
  });

  watch([app.progress, app.selection], ({ cliques, result, step }, selection) => {
    const subject = selection === null ? null : subjectOf(app, selection);
    const state = cliques[selection ?? -1];
    if (subject && state) {
      const { item } = rowOf(subject.clique);
      const outcome = result?.cliques?.[subject.clique];
      const sources = [item, state.phase, state.subproblem, state.solution, state.rules.length, outcome];
      if (sources.some((source, i) => source !== drawn[i])) fill(detail, describe(subject, state, outcome));
      drawn = sources;
      if (!item.isConnected) list.append(item);
      if (detail.parentElement !== item) item.append(detail);
    } else detail.remove();
    for (const [index, row] of rows) {
      updateRow(row, cliques[index], index === selection, result?.cliques?.[index]);
      row.button.classList.toggle("is-current", !result && step?.clique === index);
    }
  });

  // Only a panel that scrolls by itself follows the selection; on a phone the figure would leave the screen.
  watch([app.selection], () => {
    if (getComputedStyle(byId("answer")).overflowY === "auto")
      detail.parentElement?.scrollIntoView({ block: "nearest" });
  });
}

function makeRow(app: App, index: number): Row {
  const structure = app.structure.get();
  const rules = html("span", { class: "clique-rules" });
  const value = html("span", { class: "clique-value" });
  const name = html("span", { class: "clique-name" }, [structure && cliqueName(structure, index)]);
  const button = html("button", { type: "button", "data-clique": index }, [name, rules, value]);
  const row = { item: html("li", { class: app.colours.get()[index] }, [button]), button, rules, value };
  const { cliques, result } = app.progress.get();
  updateRow(row, cliques[index], false, result?.cliques?.[index]);
  return row;
}

function updateRow(row: Row, state: CliqueState | undefined, open: boolean, result?: CliqueResult): void {
  const checked = state?.rules.length ? state.rules.filter(({ holds }) => holds).map(({ name }) => name) : undefined;
  const holding = checked ?? result?.rules ?? [];
  const names = holding.map((name) => ruleName({ name })).join(", ");
  row.button.setAttribute("aria-expanded", String(open));
  setText(row.rules, names || (checked ? "no rule" : ""));
  setText(row.value, state?.solution ? formatValue(state.solution.eta, 5) : (state?.phase ?? ""));
}

function describe(subject: Subject, state: CliqueState, result?: CliqueResult): Child[] {
  const { structure, clique: index } = subject;
  const separator = structure.cliques[index]?.separator ?? 0;
  const at = separator > 1 ? ` at ${nodeLabel(structure, separator)} = 1` : "";
  const sense = structure.maximize ? ", minimising the negated objective" : "";
  const values = result && subtreeValues(result);
  const { rules } = state;
  const absent = isBrief(state)
    ? "A run this large leaves out each clique's working. It is asked for once the solve has ended."
    : "No rule has been checked on this clique.";
  return [
    values && html("p", {}, [`With all below it${at}${sense}: ${values}`]),
    rules.length === 0 && html("p", {}, [absent]),
    rules.length > 0 && section("Is the relaxation exact?", checklists(structure, rules)),
    problemSection(subject, state),
    solutionSection(subject, state),
  ];
}

function subtreeValues({ eta, cpp, qop, equivalence }: CliqueResult): string {
  if (allEqual(equivalence)) return `DNN, CPP and QOP are all ${formatValue(eta)}.`;
  return `DNN ${formatValue(eta)}, CPP ${formatInterval(cpp)}, QOP ${formatInterval(qop)}.`;
}
