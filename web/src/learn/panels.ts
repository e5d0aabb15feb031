// What stands beside the graph of a live figure.

import { messageFigure } from "../bags/figure";
import { messageOfBag } from "../bags/message";
import { cliqueName, colourCliques, nodeLabel } from "../lib/cliques";
import { type Child, html } from "../lib/dom";
import { formatValue, plural, toNumber } from "../lib/format";
import type { Structure, Value } from "../protocol";
import type { Progress } from "../state/fold";
import { ruleName } from "../steps/rules";
import { numberLine } from "../views/numberline";
import { wholeValues } from "../views/values";

type Panel = (structure: Structure, progress: Progress) => Child[];

const values: Panel = (_, { result }) => [result && numberLine({ ...wholeValues(result), methods: undefined })];

/** Four decimals, so that an interior-point method's 1e-9 reads as the 0 that it stands for. */
const rounded = (value: Value) => formatValue(Math.round(1e4 * toNumber(value)) / 1e4);

const matrix: Panel = (structure, progress) => {
  const labels = (structure.cliques[0]?.nodes ?? []).map((node) => nodeLabel(structure, node));
  const rows = (progress.cliques[0]?.solution?.matrix ?? []).map((row, i) =>
    html("tr", {}, [
      html("th", { scope: "row" }, [labels[i]]),
      ...row.map((entry) => html("td", {}, [rounded(entry)])),
    ]),
  );
  const head = ["X", ...labels].map((label) => html("th", { scope: "col" }, [label]));
  const table = html("table", { "aria-label": "The DNN solution" }, [html("tr", {}, head), ...rows]);
  return [table, ...values(structure, progress)];
};

/** The cliques from the root down, each with its colour and a note. */
function cliqueList(structure: Structure, note: (index: number) => string): HTMLElement {
  const items = colourCliques(structure).map((colour, index) =>
    html("li", { class: colour }, [html("i", {}, [cliqueName(structure, index, 8)]), html("span", {}, [note(index)])]),
  );
  return html("ul", {}, items.reverse());
}

const graph: Panel = (structure) => [
  cliqueList(structure, (index) => plural(structure.cliques[index]?.nodes.length ?? 0, "node")),
];

const rules: Panel = (structure, { result }) => [
  cliqueList(structure, (index) => {
    const clique = result?.cliques?.[index];
    return `η = ${formatValue(clique?.eta, 4)} · ${clique?.rules?.map((name) => ruleName({ name })).join(", ") || "no rule"}`;
  }),
];

const steps: Panel = (structure, { cliques }) => [
  cliqueList(structure, (index) => {
    const { up, down } = cliques[index] ?? {};
    if (!up) return "waiting";
    const point = down ? ` · x = (${down.point.map((value) => formatValue(value, 4)).join(", ")})` : "";
    return `η = ${formatValue(up.eta, 4)}${point}`;
  }),
];

const curves: Panel = (structure, progress) => {
  const { step, result } = progress;
  if (result || step?.type !== "bag_passed_up") return values(structure, progress);
  return [messageFigure(messageOfBag(structure, step.bag), colourCliques(structure)[step.clique])];
};

export const panels: Record<string, Panel> = { values, matrix, graph, rules, steps, curves };
