// Draws a sweep. Lines join neighbours whose values are known; a value that is only bracketed is a band.
import { svg } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Cone } from "../protocol";
import type { Span, Sweep, SweepPoint } from "./protocol";
import { CONES, endsOf, knownValue, scale, stretches, ticksOf, valueSpan } from "./scales";
import { drawStrip, LETTER, stripsOf } from "./strips";
import { alternates, whereOf } from "./words";

const TOP = 46;
const RIGHT = 22;
const AXIS = 30;
/** The CPP's rings keep this far apart. */
const RING_SPACE = 13;

interface Scales {
  x(at: number): number;
  y(value: number): number;
}

export interface Plot extends Scales {
  drawing: SVGGElement;
  /** The line through a value of the parameter, with a dot on each curve if that is a point of the sweep. */
  cursor(at: number, kind: string): SVGGElement;
}

const within = ({ from, to }: Span, value: number) => from <= value && value <= to;

const slices = (points: SweepPoint[], test: (point: SweepPoint) => boolean) =>
  stretches(points, test).map(([first, last]) => points.slice(first, last + 1));

/** The area between two values along some points. A lone point gets a sliver. */
function band(kind: string, points: SweepPoint[], ends: (point: SweepPoint) => number[], { x, y }: Scales) {
  const reach = points.length === 1 ? [-1.5, 1.5] : [0];
  const side = (k: number) =>
    points.flatMap((point) => reach.map((dx) => `${x(point.at) + dx},${y(ends(point)[k] ?? 0)}`));
  return svg("polygon", { class: kind, points: [...side(0), ...side(1).reverse()].join(" ") });
}

function curve(sweep: Sweep, cone: Cone, scales: Scales, values: Span): SVGElement[] {
  const { x, y } = scales;
  const value = (point: SweepPoint) => knownValue(point[cone]);
  const dot = (point: SweepPoint) =>
    svg("circle", {
      class: `dot ${cone}`,
      cx: x(point.at),
      cy: y(value(point)),
      r: { dnn: 6, qop: 4, cpp: 2.6 }[cone],
    });
  const bracketed = (point: SweepPoint) => Number.isNaN(value(point)) && endsOf(point[cone]).some(Number.isFinite);
  const bands = slices(sweep.points, bracketed).map((some) =>
    band(`band ${cone}`, some, (point) => endsOf(point[cone]), scales),
  );
  /** Where the line from one point to a neighbour that is out of sight leaves the plot. */
  function exit(from: number, to: number): string[] {
    const [inside, outside] = [sweep.points[from], sweep.points[to]];
    if (!inside || !outside || !Number.isFinite(value(outside))) return [];
    const edge = value(outside) > values.to ? values.to : values.from;
    const share = (edge - value(inside)) / (value(outside) - value(inside));
    return [`${x(inside.at + share * (outside.at - inside.at))},${y(edge)}`];
  }
  const inSight = stretches(sweep.points, (point) => within(values, value(point)));
  const lines = inSight.flatMap<SVGElement>(([first, last]) => {
    const some = sweep.points.slice(first, last + 1);
    let ring = -Infinity;
    const spaced = some.filter(({ at }) => {
      const room = x(at) - ring >= RING_SPACE;
      if (room) ring = x(at);
      return room;
    });
    if (cone === "cpp" || some.length === 1) return spaced.map(dot);
    const points = [
      ...exit(first, first - 1),
      ...some.map((point) => `${x(point.at)},${y(value(point))}`),
      ...exit(last, last + 1),
    ].join(" ");
    return [svg("polyline", { class: `curve ${cone}`, points }), ...(sweep.integer ? spaced.map(dot) : [])];
  });
  return [...bands, ...lines];
}

function legend(left: number): SVGElement[] {
  return (["qop", "cpp", "dnn"] as const).flatMap((cone, i) => {
    const x = left + 70 * i;
    const key =
      cone === "cpp"
        ? svg("circle", { class: "dot cpp", cx: x + 13, cy: 12, r: 2.6 })
        : svg("line", { class: `curve ${cone}`, x1: x + 2, x2: x + 16, y1: 12, y2: 12 });
    return [key, svg("text", { class: "start key", x: x + 24, y: 12 }, [cone.toUpperCase()])];
  });
}

/** A line where the gap opens or closes, named as far as there is room. */
function gapMarks(sweep: Sweep, { x }: Scales, bottom: number, width: number): SVGElement[] {
  let free = 0;
  return sweep.changes
    .filter(({ what }) => what === "gap")
    .flatMap((change) => {
      const at = x((change.from + change.to) / 2);
      const line = svg("line", { class: "threshold", x1: at, x2: at, y1: TOP - 4, y2: bottom });
      const text = truncate(`gap ${change.begins ? "opens" : "closes"} ${whereOf(sweep, change)}`, 48);
      const half = (LETTER * text.length) / 2;
      const middle = Math.max(half, Math.min(at, width - half));
      if (middle - half < free) return [line];
      free = middle + half;
      return [line, svg("text", { class: "finding", x: middle, y: TOP - 13 }, [text])];
    });
}

export function drawPlot(sweep: Sweep, width: number, height: number): Plot {
  const strips = stripsOf(sweep);
  const row = Math.max(13, Math.min(19, (0.3 * height) / strips.length));
  const bottom = Math.max(TOP + 30, height - AXIS - row * strips.length - 4);
  const values = valueSpan(sweep);
  const levels = ticksOf(values, (bottom - TOP) / 42);
  const longest = Math.max(...levels.map(({ text }) => text.length), ...strips.map(({ label }) => label.length));
  const [left, right] = [20 + LETTER * longest, width - RIGHT];
  const scales = { x: scale(sweep, left, right), y: scale(values, bottom, TOP) };
  const { x, y } = scales;
  const gapEnds = (point: SweepPoint) => [knownValue(point.qop), knownValue(point.dnn)];
  const gaps = slices(sweep.points, (point) => point.equivalence === "gap" && !gapEnds(point).some(Number.isNaN));
  const ticks = ticksOf(sweep, (right - left) / 56, sweep.integer);

  const drawing = svg("g", { class: "drawing" }, [
    ...levels.flatMap(({ at, text }) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(at), y2: y(at) }),
      svg("text", { class: "end", x: left - 8, y: y(at) }, [text]),
    ]),
    ...ticks.flatMap(({ at, text }) => [
      svg("line", { class: "grid", x1: x(at), x2: x(at), y1: TOP, y2: bottom + 4 }),
      svg("text", { x: x(at), y: bottom + 14 }, [text]),
    ]),
    svg("line", { class: "axis", x1: left, x2: right, y1: bottom, y2: bottom }),
    svg("text", { class: "end name", x: left - 22, y: bottom + 14 }, [truncate(sweep.parameter, longest - 1)]),
    ...gaps.map((some) => band("band gap", some, gapEnds, scales)),
    ...(alternates(sweep) ? [] : gapMarks(sweep, scales, bottom, width)),
    ...CONES.flatMap((cone) => curve(sweep, cone, scales, values)),
    ...strips.flatMap((strip, i) => drawStrip(sweep, strip, x, bottom + AXIS + row * (i + 0.5))),
    ...legend(left),
  ]);

  function cursor(at: number, kind: string): SVGGElement {
    if (!within(sweep, at)) return svg("g");
    const point = sweep.points.find((each) => each.at === at);
    const heights = point ? CONES.map((cone) => knownValue(point[cone])).filter((value) => within(values, value)) : [];
    return svg("g", { class: `cursor ${kind}` }, [
      svg("line", { x1: x(at), x2: x(at), y1: TOP, y2: bottom }),
      svg("path", { d: `M${x(at)} ${bottom - 8}l5 8h-10z` }),
      ...heights.map((value) => svg("circle", { cx: x(at), cy: y(value), r: 5.5 })),
    ]);
  }
  return { drawing, cursor, x, y };
}
