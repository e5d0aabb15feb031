// The curve of a worked solution, with the points that its steps speak of.
import { html, svg } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { Plot } from "./protocol";
import { prose } from "./typeset";

const [WIDTH, HEIGHT, LEFT, MARGIN] = [340, 170, 46, 22];

export function plot({ caption, points, marks }: Plot): HTMLElement {
  const scale = (axis: 0 | 1, from: number, to: number) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { low, high, at: (value: number) => from + ((to - from) * (value - low)) / (high - low || 1) };
  };
  const [x, y] = [scale(0, LEFT, WIDTH - MARGIN), scale(1, HEIGHT - MARGIN - 10, 10)];
  const floor = HEIGHT - MARGIN;
  const label = (value: number, place: Record<string, number | string>) => svg("text", place, [formatValue(value, 4)]);
  return html("figure", { class: "ex-plot" }, [
    svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": caption }, [
      svg("path", { class: "is-axis", d: `M${LEFT} 4V${floor}H${WIDTH - 8}` }),
      ...[y.low, y.high].map((value) => label(value, { x: LEFT - 5, y: y.at(value) + 4, "text-anchor": "end" })),
      ...marks.flatMap(([t, value]) => [
        svg("path", { class: "is-guide", d: `M${x.at(t)} ${floor}V${y.at(value)}` }),
        svg("circle", { cx: x.at(t), cy: y.at(value), r: 4 }),
        label(t, { x: x.at(t), y: floor + 15, "text-anchor": "middle" }),
      ]),
      svg("polyline", { points: points.map(([t, value]) => `${x.at(t)},${y.at(value)}`).join(" ") }),
    ]),
    html("figcaption", { class: "ex-note" }, prose(caption)),
  ]);
}
