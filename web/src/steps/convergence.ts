import { type Child, html, svg } from "../lib/dom";
import { formatValue, plural, toNumber } from "../lib/format";
import type { Iteration, Solution } from "../protocol";
import { pagedList } from "../views/paged";

const PLOT = { left: 40, right: 292, top: 8, bottom: 112 };
const SERIES = [
  ["gap", "gap"],
  ["primalResidual", "primal residual"],
  ["dualResidual", "dual residual"],
] as const;
/** Zero has no logarithm, and is drawn at the rounding error of a double. */
const FLOOR = 1e-16;

/** Once asked for, the plot stays open from step to step. */
let wanted = false;

/** The engine's progress, drawn when it is opened. */
export function convergence(solution: Solution, iterations: Iteration[]): Child {
  if (solution.iterations === 0) return null;
  const count = plural(solution.iterations, "iteration");
  if (iterations.length === 0) return html("p", { class: "note" }, [`${count}; this run carries no log of them.`]);
  const details = html("details", { class: "convergence", open: wanted }, [
    html("summary", {}, [`Convergence: ${count}`]),
  ]);
  const draw = () => {
    wanted = details.open;
    if (!wanted || details.childElementCount > 1) return;
    const aside = solution.engine === "closed form" ? " The interior-point iterates are shown for comparison." : "";
    const engine = `Engine: ${solution.engine ?? "unnamed"}, on a cone of order ${solution.dimension}.${aside}`;
    details.append(plot(iterations), legend(), html("p", { class: "note" }, [engine]), ...log(iterations));
  };
  details.addEventListener("toggle", draw);
  draw();
  return details;
}

function plot(iterations: Iteration[]): SVGElement {
  const lines = SERIES.map(([key]) =>
    iterations
      .map((row) => ({ at: row.number, power: Math.log10(Math.max(FLOOR, Math.abs(toNumber(row[key])))) }))
      .filter(({ power }) => Number.isFinite(power)),
  );
  const powers = lines.flat().map(({ power }) => power);
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b), -1));
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b), 0));
  const numbers = iterations.map(({ number }) => number);
  const [first, last] = [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
  const x = (at: number) => PLOT.left + ((PLOT.right - PLOT.left) * (at - first)) / (last - first || 1);
  const y = (power: number) => PLOT.top + ((PLOT.bottom - PLOT.top) * (high - power)) / (high - low);
  const grid: SVGElement[] = [];
  for (let power = high; power >= low; power -= Math.ceil((high - low) / 4)) {
    grid.push(
      svg("path", { class: "grid", d: `M${PLOT.left},${y(power)}H${PLOT.right}` }),
      svg("text", { x: PLOT.left - 5, y: y(power) + 3, "text-anchor": "end" }, [power ? `1e${power}` : "1"]),
    );
  }
  const tick = (at: number, text: string) =>
    svg("text", { x: at, y: PLOT.bottom + 15, "text-anchor": "middle" }, [text]);
  return svg("svg", { viewBox: "0 0 304 132", role: "img", "aria-label": "Gap and residuals at each iteration" }, [
    ...grid,
    tick(x(first), String(first)),
    tick((PLOT.left + PLOT.right) / 2, "iteration"),
    last > first && tick(x(last), String(last)),
    ...lines.map((line, i) =>
      svg("polyline", { class: `series-${i}`, points: line.map(({ at, power }) => `${x(at)},${y(power)}`).join(" ") }),
    ),
  ]);
}

function legend(): HTMLElement {
  const keys = SERIES.map(([, name], i) => html("li", { class: `series-${i}` }, [name]));
  return html("ul", { class: "series" }, keys);
}

function log(iterations: Iteration[]): HTMLElement[] {
  const body = html("tbody");
  const row = (tag: "th" | "td", texts: string[]) =>
    html(
      "tr",
      {},
      texts.map((text) => html(tag, {}, [text])),
    );
  const [, ...more] = pagedList(body, iterations, 30, (it) =>
    row("td", [
      String(it.number),
      ...[it.primal, it.dual].map((value) => formatValue(value, 6)),
      ...SERIES.map(([key]) => toNumber(it[key]).toExponential(0).replace("NaN", "?")),
    ]),
  );
  const table = html("table", {}, [
    html("thead", {}, [row("th", ["#", "primal", "dual", "gap", "p. res", "d. res"])]),
    body,
  ]);
  return [html("div", { class: "log", tabindex: 0, role: "group", "aria-label": "Iteration log" }, [table]), ...more];
}
