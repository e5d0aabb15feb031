import "./cliques.css";
import { bagValue } from "../bags/message";
import { bagSections } from "../bags/working";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { CliqueResult } from "../protocol";
import type { App } from "../state/app";
import type { CliqueState } from "../state/fold";
import { watch } from "../state/store";
import { checklists } from "../steps/checklist";
import { ruleName } from "../steps/rules";
import type { Subject } from "../steps/subproblem";
import { typeset } from "../steps/wording";
import { isBrief, problemSection, section, solutionSection, subjectOf } from "../steps/work";
import { accountWords } from "./account";
import { numberLine } from "./numberline";
import { pagedList } from "./paged";
import { cliqueValues } from "./values";

interface Row {
  item: HTMLElement;
  button: HTMLElement;
  rules: HTMLElement;
  value: HTMLElement;
  flag: HTMLElement;
}

/** Lists the cliques from the root down. The selected one opens to its rules, its subproblem and its solution. */
export function mountCliques(app: App): void {
  const rows = new Map<number, Row>();
  const detail = html("div", { class: "clique-detail" });
  const account = html("p", { class: "note account" });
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
    const heading = html("h3", { class: "eyebrow" }, [structure?.ofBags ? "Bags" : "Cliques"]);
    fill(
      byId("cliques"),
      order.length ? [heading, ...pagedList(list, order, 12, (index) => rowOf(index).item), account] : [],
    );
  });

  watch([app.progress, app.selection], ({ cliques, result, step }, selection) => {
    setText(account, accountWords(result));
    const subject = selection === null ? null : subjectOf(app, selection);
    const state = cliques[selection ?? -1];
    if (subject && state) {
      const { item } = rowOf(subject.clique);
      const outcome = result?.cliques?.[subject.clique];
      const sources = [
        item,
        state.phase,
        state.subproblem,
        state.solution,
        state.rules.length,
        outcome,
        state.passed,
        state.chosen,
      ];
      if (sources.some((source, i) => source !== drawn[i])) fill(detail, describe(subject, state, outcome));
      drawn = sources;
      if (!item.isConnected) list.append(item);
      if (detail.parentElement !== item) item.append(detail);
    } else detail.remove();
    // The clique to blame is listed even if its page of the list is not open.
    const blame = result?.blame ?? cliques.findIndex(({ passed }) => passed?.gap);
    const blamed = blame < 0 ? undefined : rowOf(blame).item;
    if (blamed && !blamed.isConnected) list.append(blamed);
    for (const [index, row] of rows) {
      row.button.classList.toggle("is-blamed", blame === index || Boolean(cliques[index]?.passed?.gap));
      updateRow(app, row, cliques[index], index === selection, result?.cliques?.[index]);
      row.button.classList.toggle("is-current", !result && step?.clique === index);
    }
  });

  watch([app.selection], () => detail.parentElement?.scrollIntoView({ block: "nearest" }));
}

function makeRow(app: App, index: number): Row {
  const structure = app.structure.get();
  const rules = html("span", { class: "clique-rules" });
  const value = html("span", { class: "clique-value" });
  const flag = html("span", { class: "clique-flag" }, ["has a gap"]);
  const name = html("span", { class: "clique-name" }, [structure && cliqueName(structure, index)]);
  const button = html("button", { type: "button", "data-clique": index }, [name, flag, rules, value]);
  const row = { item: html("li", { class: app.colours.get()[index] }, [button]), button, rules, value, flag };
  const { cliques, result } = app.progress.get();
  updateRow(app, row, cliques[index], false, result?.cliques?.[index]);
  return row;
}

function updateRow(app: App, row: Row, state: CliqueState | undefined, open: boolean, result?: CliqueResult): void {
  row.button.setAttribute("aria-expanded", String(open));
  if (state?.passed) {
    setText(row.rules, state.passed.kind === "none" ? "" : (state.passed.kind ?? ""));
    setText(row.value, bagValue(state.passed, app.structure.get()?.maximize, 5));
    row.flag.hidden = !state.passed.gap;
    return;
  }
  const checked = state?.rules.length ? state.rules.filter(({ holds }) => holds).map(({ name }) => name) : undefined;
  const holding = checked ?? result?.rules ?? [];
  const names = holding.map((name) => ruleName({ name })).join(", ");
  setText(row.rules, names || (checked ? "no rule" : ""));
  const eta = result ? result.eta : state?.solution?.eta;
  setText(row.value, eta === undefined ? (state?.phase ?? "") : formatValue(eta, 5));
  row.flag.hidden = result?.equivalence !== "gap";
}

function describe(subject: Subject, state: CliqueState, result?: CliqueResult): Child[] {
  const { structure, clique: index } = subject;
  if (structure.ofBags) return bagSections(structure, state);
  const separator = structure.cliques[index]?.separator ?? 0;
  const at = separator > 1 ? ` at ${nodeLabel(structure, separator)} = 1` : ", and without any constant term";
  const sense = structure.maximize ? ", minimising the negated objective" : "";
  const { rules } = state;
  const absent = isBrief(state)
    ? "A run this large leaves out each clique's working. It is asked for once the solve has ended."
    : "No rule has been checked on this clique.";
  return [
    result && html("p", {}, [`With all below it${at}${sense}:`]),
    result && numberLine(cliqueValues(result)),
    result?.reason && html("p", {}, [typeset(result.reason, structure)]),
    result?.method && html("p", { class: "note" }, [`Method: ${result.method}.`]),
    rules.length === 0 && html("p", {}, [absent]),
    rules.length > 0 && section("Is the relaxation exact?", checklists(structure, rules)),
    problemSection(subject, state),
    solutionSection(subject, state),
  ];
}
