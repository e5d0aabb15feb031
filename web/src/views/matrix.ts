// The objective as a heat map, for a problem whose graph has too many edges to draw.
import "./matrix.css";
import { byId, fill, setText, svg } from "../lib/dom";
import { formatValue, toNumber, truncate } from "../lib/format";
import type { Objective, Result } from "../protocol";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import { createCanvas } from "./canvas";
import { setCaption } from "./stage";

/** The matrix has this side whatever its order, so that its headings stay legible. */
const SIDE = 420;
const STRIP = 16;
const LINEAR_AT = SIDE + 14;
const POINT_AT = LINEAR_AT + STRIP + 22;
const BAR = 64;
const SHADES = 6;
/** Rows are named so far apart at least. */
const LINE = 13;

export function mountMatrix(app: App): void {
  const element = byId<SVGSVGElement>("matrix");
  const canvas = createCanvas(element);
  const [cells, bars] = [canvas.world.appendChild(svg("g")), canvas.world.appendChild(svg("g"))];
  const objective = derived([app.run, app.view], (run, view) => (view === "matrix" ? run?.structure.objective : null));
  const result = derived([app.progress], (progress) => progress.result);

  watch([objective], (now) => {
    if (!now) return;
    fill(cells, drawCells(now));
    setText(byId("matrix-entry"), "");
    canvas.frame({ left: -64, top: -28, right: POINT_AT + BAR + 8, bottom: SIDE + 8 });
  });
  watch([objective, result], (now, answer) => {
    if (!now) return;
    fill(bars, answer?.x ? drawPoint(now, answer) : []);
    const point = answer?.x ? " The bars are the point found." : "";
    setCaption(
      "matrix",
      `Each square is the coefficient of a product in the objective: the deeper, the larger.${point}`,
    );
  });
  const read = (event: PointerEvent) => {
    const now = objective.get();
    if (now) setText(byId("matrix-entry"), entryAt(now, result.get(), canvas.toWorld(event)));
  };
  element.addEventListener("pointermove", read);
  element.addEventListener("pointerdown", read);
}

function entryAt(
  { names, products, linear }: Objective,
  result: Result | null | undefined,
  at: { x: number; y: number },
) {
  const [row, column] = [at.y, at.x].map((place) => Math.floor((place * names.length) / SIDE));
  const [name, other] = [names[row ?? -1], names[column ?? -1]];
  if (name === undefined || at.x < 0) return "";
  if (at.x >= POINT_AT) return result?.x ? `${name} = ${formatValue(result.x[name])}` : "";
  if (other === undefined) return `${name} has the coefficient ${formatValue(linear[row ?? -1])}`;
  const found = products.find(([i, j]) => (i === row && j === column) || (i === column && j === row));
  return `${row === column ? `${name}²` : `${name}·${other}`} has the coefficient ${formatValue(found?.[2] ?? 0)}`;
}

const box = (x: number, y: number, width: number, height: number) =>
  `M${x.toFixed(2)},${y.toFixed(2)}h${width.toFixed(2)}v${height.toFixed(2)}h${(-width).toFixed(2)}z`;
const heading = (x: number, text: string) => svg("text", { class: "heading", x, y: -14 }, [text]);
const largestOf = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;

/** One path for each sign and shade. The products and the linear terms each have a scale of their own. */
function drawCells({ names, products, linear }: Objective): SVGElement[] {
  const cell = SIDE / names.length;
  const paths = new Map<number, string>();
  function paint(share: number, shape: string): void {
    const shade = Math.sign(share) * Math.ceil(Math.abs(share) * SHADES);
    if (shade) paths.set(shade, (paths.get(shade) ?? "") + shape);
  }
  const [top, topLinear] = [largestOf(products.map(([, , value]) => value)), largestOf(linear)];
  for (const [i, j, value] of products) {
    paint(value / top, box(i * cell, j * cell, cell, cell) + (i === j ? "" : box(j * cell, i * cell, cell, cell)));
  }
  for (const [i, value] of linear.entries()) paint(value / topLinear, box(LINEAR_AT, i * cell, STRIP, cell));
  const every = Math.ceil(LINE / cell);
  return [
    svg("path", { class: "frame", d: box(0, 0, SIDE, SIDE) + box(LINEAR_AT, 0, STRIP, SIDE) }),
    ...[...paths].map(([shade, d]) =>
      svg("path", { class: shade < 0 ? "negative" : "positive", "fill-opacity": Math.abs(shade) / SHADES, d }),
    ),
    ...names.flatMap((name, i) =>
      i % every ? [] : [svg("text", { class: "name", x: -6, y: (i + 0.5) * cell }, [truncate(name, 9)])],
    ),
    heading(SIDE / 2, "products"),
    heading(LINEAR_AT + STRIP / 2, "linear"),
  ];
}

function drawPoint({ names }: Objective, { x }: Result): SVGElement[] {
  const cell = SIDE / names.length;
  const values = names.map((name) => toNumber(x?.[name]) || 0);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const scale = BAR / (high - low || 1);
  const zero = POINT_AT - low * scale;
  const shapes = values.map((value, i) => (value ? box(zero, (i + 0.1) * cell, value * scale, 0.8 * cell) : ""));
  return [
    svg("path", { class: "frame", d: `M${zero},0v${SIDE}` }),
    svg("path", { class: "bars", d: shapes.join("") }),
    heading(POINT_AT + BAR / 2, "point"),
  ];
}
