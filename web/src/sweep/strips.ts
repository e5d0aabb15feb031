// The strips under the plot: where there is a gap, where each rule holds, and where a value cannot be drawn.
import { svg } from "../lib/dom";
import { formatValue } from "../lib/format";
import { ruleName } from "../steps/rules";
import type { Sweep, SweepPoint } from "./protocol";
import { CONES, knownValue, stretches } from "./scales";
import { placeOf } from "./words";

/** The width of a character of a label, near enough. */
export const LETTER = 6.8;

export interface Strip {
  /** The `what` of its changes, or a class. */
  name: string;
  label: string;
  /** From 0 to 1, or NaN if it is not known. */
  share(point: SweepPoint): number;
}

export function stripsOf({ points }: Sweep): Strip[] {
  const rules = [...new Set(points.flatMap((point) => Object.keys(point.rules)))].sort();
  const flag = (name: string, label: string, test: (point: SweepPoint) => boolean): Strip => ({
    name,
    label,
    share: (point) => Number(test(point)),
  });
  const infinite = (cone: "cpp" | "dnn", value: number) =>
    flag(
      "off",
      `${cone.toUpperCase()} ${formatValue(value)}`,
      (point) => knownValue(point[cone]) === value && knownValue(point.qop) !== value,
    );
  const all: Strip[] = [
    {
      name: "gap",
      label: "Gap",
      share: ({ equivalence }) => (equivalence === "unknown" ? Number.NaN : Number(equivalence === "gap")),
    },
    ...rules.map((name) => ({
      name,
      label: ruleName({ name }),
      share: (point: SweepPoint) => (point.rules[name] ?? 0) / point.cliques,
    })),
    flag("infeasible", "Infeasible", ({ status }) => status === "infeasible"),
    flag("unbounded", "Unbounded", ({ status }) => status === "unbounded"),
    ...[-Infinity, Infinity].flatMap((value) => [infinite("cpp", value), infinite("dnn", value)]),
    ...CONES.map((cone) =>
      flag("open", `${cone.toUpperCase()} unknown`, (point) => Number.isNaN(knownValue(point[cone]))),
    ),
  ];
  return all.filter(({ name, share }) => name === "gap" || points.some((point) => share(point) > 0));
}

/** A bar is as thick as the share of the cliques, and dotted where that is not known. */
export function drawStrip(sweep: Sweep, { name, label, share }: Strip, x: (at: number) => number, y: number) {
  const { points } = sweep;
  const [left, right] = [x(sweep.from), x(sweep.to)];
  const between = (i: number) => (x(points[i - 1]?.at ?? sweep.from) + x(points[i]?.at ?? sweep.to)) / 2;
  const shares = points.map(share);
  const bars = [...new Set(shares)].flatMap((level) =>
    stretches(shares, (each) => Object.is(each, level)).map(([first, last]) => {
      const [x1, x2] = [between(first), between(last + 1)];
      if (!(level > 0)) return svg("line", { class: level === 0 ? "track" : "doubt", x1, x2, y1: y, y2: y });
      const height = level === 1 ? 9 : 2 + 5 * level;
      return svg("rect", {
        class: `bar is-${name}`,
        x: x1,
        y: y - height / 2,
        width: Math.max(2, x2 - x1),
        height,
        rx: 2,
      });
    }),
  );
  let free = left;
  const places = sweep.changes
    .filter(({ what }) => what === name)
    .flatMap((change) => {
      const text = placeOf(sweep, change) ?? "";
      const [at, width] = [x((change.from + change.to) / 2), LETTER * text.length + 8];
      const start = change.begins ? at - width : at;
      const covers = points.some(
        (point) => share(point) > 0 && start + 2 < x(point.at) && x(point.at) < start + width - 2,
      );
      // The axis already names the ends of the range.
      const atEnd = [sweep.from, sweep.to].some((end) => formatValue(end, 12) === text);
      if (!text || atEnd || covers || start < free || start + width > right) return [];
      free = start + width;
      return [
        svg("rect", { class: "backing", x: start, y: y - 6, width, height: 12 }),
        svg("text", { x: start + width / 2, y }, [text]),
      ];
    });
  return [svg("text", { class: "end", x: left - 8, y }, [label]), ...bars, ...places];
}
