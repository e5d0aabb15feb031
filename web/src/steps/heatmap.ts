import { html } from "../lib/dom";
import { formatValue, toNumber, truncate } from "../lib/format";
import type { Value } from "../protocol";

const SHADES = 6;
/** Larger matrices have no room for digits, which pointing at a cell then gives. */
const MOST_WITH_DIGITS = 6;
const MOST_WITH_LABELS = 20;
/** The engines stop at about this accuracy. */
const NOISE = 1e-6;

/** X as a table, each cell shaded by its size. */
export function heatMap(labels: string[], matrix: Value[][]): HTMLElement {
  const largest = matrix.flat().reduce<number>((most, value) => Math.max(most, Math.abs(toNumber(value)) || 0), 0);
  const dense = labels.length > MOST_WITH_DIGITS;
  const head = (label = "", scope = "row") =>
    html("th", { scope, title: label }, [html("span", {}, [truncate(label, 7)])]);
  const cell = (value: Value, i: number, j: number) => {
    const size = Math.abs(toNumber(value));
    const noise = size > 0 && size < NOISE * Math.min(1, largest);
    const attributes = {
      title: `X(${labels[i]}, ${labels[j]}) = ${value}`,
      "data-shade": noise || !size ? 0 : Math.ceil(SHADES * Math.sqrt(size / largest)),
      class: !noise && toNumber(value) < 0 && "is-negative",
    };
    return html("td", attributes, [html("span", {}, [noise ? "≈0" : formatValue(value, 3)])]);
  };
  const kind = `heatmap${dense ? " is-dense" : ""}${labels.length > MOST_WITH_LABELS ? " is-huge" : ""}`;
  return html("table", { class: kind }, [
    html("caption", {}, [`Stronger colour is larger, up to ${formatValue(largest, 4)}.`]),
    html("thead", {}, [html("tr", {}, [html("td"), ...labels.map((label) => head(label, "col"))])]),
    html(
      "tbody",
      {},
      matrix.map((row, i) => html("tr", {}, [head(labels[i]), ...row.map((value, j) => cell(value, i, j))])),
    ),
  ]);
}
