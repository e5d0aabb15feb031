import "./cliques.css";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { allEqual, formatInterval, formatValue } from "../lib/format";
import type { CliqueResult, RuleCheck, Structure } from "../protocol";
import type { App } from "../state/app";
import type { CliqueState } from "../state/fold";
import { watch } from "../state/store";
import { pagedList } from "./paged";

const RULE_NAMES: Record<string, string> = {
  small: "Small",
  burer: "Burer",
  convex: "Convex",
  lp: "LP",
  sign: "Sign",
};
const ruleName = ({ name }: RuleCheck) => RULE_NAMES[name] ?? name;

interface Row {
  item: HTMLElement;
  button: HTMLElement;
  rules: HTMLElement;
  value: HTMLElement;
}

/** Lists the cliques from the root down. The selected one opens to its rules and their conditions. */
export function mountCliques(app: App): void {
  const rows = new Map<number, Row>();
  const detail = html("div", { class: "clique-detail" });
  let list = html("ul");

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

  watch([app.progress, app.selection], ({ cliques, result }, selection) => {
    const structure = app.structure.get();
    const state = cliques[selection ?? -1];
    if (structure && state && selection !== null) {
      const { item } = rowOf(selection);
      if (!item.isConnected) list.append(item);
      item.append(fill(detail, describe(structure, selection, state, result?.cliques?.[selection])));
    } else detail.remove();
    for (const [index, row] of rows) updateRow(row, cliques[index], index === selection);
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
  updateRow(row, app.progress.get().cliques[index], false);
  return row;
}

function updateRow(row: Row, state: CliqueState | undefined, open: boolean): void {
  const holding = state?.rules.filter(({ holds }) => holds).map(ruleName) ?? [];
  row.button.setAttribute("aria-expanded", String(open));
  setText(row.rules, state?.rules.length ? holding.join(", ") || "no rule" : "");
  setText(row.value, state?.solution ? formatValue(state.solution.eta, 5) : (state?.phase ?? ""));
}

function describe(structure: Structure, index: number, state: CliqueState, result?: CliqueResult): Child[] {
  const separator = structure.cliques[index]?.separator ?? 0;
  const at = separator > 1 ? ` at ${nodeLabel(structure, separator)} = 1` : "";
  const sense = structure.maximize ? ", minimising the negated objective" : "";
  const values = result && subtreeValues(result);
  const rules = state.rules.toSorted((a, b) => Number(b.holds) - Number(a.holds));
  return [
    values && html("p", {}, [`With all below it${at}${sense}: ${values}`]),
    rules.length === 0 && html("p", {}, ["No rule has been checked on this clique."]),
    ...rules.map(checklist),
  ];
}

function subtreeValues({ eta, cpp, qop, equivalence }: CliqueResult): string {
  if (allEqual(equivalence)) return `DNN, CPP and QOP are all ${formatValue(eta)}.`;
  return `DNN ${formatValue(eta)}, CPP ${formatInterval(cpp)}, QOP ${formatInterval(qop)}.`;
}

function checklist(rule: RuleCheck): HTMLElement {
  const conditions = (rule.conditions ?? []).map(({ text, holds, detail }) =>
    html("li", {}, [
      html("span", { class: holds ? "holds" : "fails", role: "img", "aria-label": holds ? "Holds" : "Fails" }, [
        holds ? "✓" : "✕",
      ]),
      html("span", {}, [text, detail && html("small", {}, [detail])]),
    ]),
  );
  return html("details", { class: "rule", open: rule.holds }, [
    html("summary", {}, [ruleName(rule), html("span", {}, [rule.holds ? ` gives ${rule.gives}` : " does not apply"])]),
    html("ul", {}, conditions),
  ]);
}
