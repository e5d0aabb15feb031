// What stands under the matrix: eigenvalues, factors, and the matrices of a proof.
import { type Child, html, svg } from "../lib/dom";
import { formatValue, plural } from "../lib/format";
import type { Positivity } from "./protocol";

const MOST_SHOWN = 40;
/** A computed number this far below both 1 and the largest is rounding error. */
const NOISE = 1e-7;
const [PLOT_WIDTH, PLOT_HEIGHT] = [260, 80];

/** A fraction as the server wrote it, or a number, with a true minus sign. */
export const written = (value: string | number): string =>
  typeof value === "number" ? formatValue(value, 4) : value.replace(/^-/, "−");

export const rounded = (value: number, largest: number): string =>
  value !== 0 && Math.abs(value) < NOISE * Math.min(1, largest) ? "≈0" : formatValue(value, 4);

export const section = (title: string, parts: Child[]): HTMLElement =>
  html("section", {}, [html("h2", { class: "eyebrow" }, [title]), ...parts]);

export const note = (text: string): HTMLElement => html("p", { class: "completion-note" }, [text]);

/** A labelled matrix that scrolls by itself. Without `columns` they are numbered. */
export function matrixTable(name: string, rows: string[], values: (string | number)[][], columns?: string[]): Child {
  const heads = columns ?? values[0]?.map((_, k) => String(k + 1)) ?? [];
  const body = values.slice(0, MOST_SHOWN).map((row, r) => {
    const cells = row.slice(0, MOST_SHOWN).map((value) => {
      const text = written(value);
      return html("td", { class: text === "0" || text === "≈0" ? "is-zero" : text.startsWith("−") && "is-negative" }, [
        text,
      ]);
    });
    return html("tr", {}, [html("th", { scope: "row" }, [rows[r]]), ...cells]);
  });
  const top = heads.slice(0, MOST_SHOWN).map((head) => html("th", { scope: "col" }, [head]));
  const table = html("table", { class: "matrix" }, [
    html("thead", {}, [html("tr", {}, [html("td"), ...top])]),
    html("tbody", {}, body),
  ]);
  const cut = Math.max(values.length, heads.length) > MOST_SHOWN;
  return html("div", {}, [
    html("div", { class: "matrix-scroll", role: "group", "aria-label": name, tabindex: 0 }, [table]),
    cut && note(`Of ${values.length} × ${heads.length}, the first ${MOST_SHOWN} rows and columns are shown.`),
  ]);
}

/** A stem for each eigenvalue, largest first. */
export function spectrum(title: string, values: number[] | null | undefined, rank?: number): Child {
  if (!values?.length) return null;
  const [largest = 0, smallest = 0] = [values[0], values.at(-1)];
  const pitch = Math.min(28, PLOT_WIDTH / values.length);
  const stems = values.flatMap((value, k) => {
    const [x, y] = [(k + 0.5) * pitch, PLOT_HEIGHT * (1 - Math.max(0, value) / (largest || 1))];
    const dot = {
      cx: x,
      cy: y,
      r: Math.max(1, Math.min(3.5, pitch / 3)),
      class: value <= NOISE * Math.min(1, largest) && "is-zero",
    };
    return [svg("path", { d: `M${x} ${PLOT_HEIGHT}V${y}` }), svg("circle", dot, [svg("title", {}, [`${value}`])])];
  });
  const listed = values.slice(0, 8).map((value) => rounded(value, largest));
  const list = values.length > 8 ? `${listed.slice(0, 4).join(", ")}, …` : `${listed.join(", ")}.`;
  const label = `${plural(values.length, "eigenvalue")}, largest first`;
  return section(title, [
    svg(
      "svg",
      { class: "spectrum", viewBox: `0 -6 ${PLOT_WIDTH} ${PLOT_HEIGHT + 12}`, role: "img", "aria-label": label },
      [svg("path", { class: "axis", d: `M0 ${PLOT_HEIGHT}H${pitch * values.length}` }), ...stems],
    ),
    note(`${list} The smallest is computed as ${formatValue(smallest, 4)}.${rank ? ` The rank is ${rank}.` : ""}`),
  ]);
}

export function factors(title: string, { cpText, factor }: Positivity, label: (node: number) => string): Child {
  const largest = factor?.values.flat().reduce((most, value) => Math.max(most, value), 0) ?? 0;
  const values = factor?.values.map((row) => row.map((value) => rounded(value, largest))) ?? [];
  return section(title, [
    note(cpText),
    factor?.other && note("This B gives another completion of the same cliques, with fewer columns."),
    factor && matrixTable("The factor B", factor.rows.map(label), values),
    factor && note(`The largest relative error of BB′ is ${formatValue(factor.residual, 2)}.`),
  ]);
}
