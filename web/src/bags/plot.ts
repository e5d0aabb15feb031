// Plots a message against its separator, with the relaxation's parabola and the chosen value.
import { type Child, svg } from "../lib/dom";
import { formatValue, truncate } from "../lib/format";
import type { Parabola } from "../protocol";
import { type Message, type Piece, parting } from "./message";

type Range = [number, number];
/** The part of the plane that is shown, and the size at which it is drawn. */
interface Frame {
  t: Range;
  cost: Range;
  width: number;
  height: number;
}

const PLOT = { left: 44, top: 8, width: 186, height: 128 };
const LOUPE = 52;
/** Marks that are closer than this, in the plot's units, cannot be told apart. */
const CLOSE = 7;

const evaluate = ({ a, b, c }: Parabola, t: number) => (a * t + b) * t + c;
const across = ({ t: [from, to], width }: Frame, t: number) => (width * (t - from)) / (to - from);
const down = ({ cost: [low, high], height }: Frame, cost: number) => (height * (high - cost)) / (high - low);

function extent(values: number[]): Range {
  const finite = values.filter(Number.isFinite);
  const [low, high] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 1];
  return high - low > 1e-9 * Math.max(1, Math.abs(high)) ? [low, high] : [low - 1, high + 1];
}

const widen = ([low, high]: Range, share: number): Range => [low - share * (high - low), high + share * (high - low)];

/** The curve's pieces, or the feasible entries of a table over one variable as isolated points. */
function piecesOf({ pieces, table, separator }: Message): Piece[] {
  if (pieces.length || separator.length !== 1) return pieces;
  const feasible = table.filter(({ cost }) => Number.isFinite(cost));
  return feasible.map(({ at: [t = 0], cost }) => ({ from: t, to: t, a: 0, b: 0, c: cost }));
}

export const canPlot = (message: Message): boolean => piecesOf(message).length > 0;

/** All of a bounded domain. An unbounded one is shown to a little beyond its last break or the chosen value. */
function domainOf(pieces: Piece[], at: number): Range {
  const ends = pieces.flatMap(({ from, to }) => [from, to]);
  const known = [...ends, at].filter(Number.isFinite);
  const [low, high] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 0];
  const reach = (high - low) / 2 || Math.max(1, Math.abs(high));
  return extent([ends.includes(-Infinity) ? low - reach : low, ends.includes(Infinity) ? high + reach : high]);
}

/** The values at the ends of a stretch, and at the vertex if it lies between. */
function extremes(curve: Parabola, [from, to]: Range): number[] {
  const vertex = -curve.b / (2 * curve.a);
  return [from, to, ...(vertex > from && vertex < to ? [vertex] : [])].map((t) => evaluate(curve, t));
}

const within = ({ from, to }: Piece, [low, high]: Range): Range => [Math.max(from, low), Math.min(to, high)];

/** The costs are those of the message. The parabola may add as much again, and beyond that leaves the plot. */
function rangesOf(message: Message): [Range, Range] {
  const pieces = piecesOf(message);
  const domain = domainOf(pieces, message.at);
  const own = extent([...pieces.flatMap((piece) => extremes(piece, within(piece, domain))), message.relaxed]);
  const [floor, ceiling] = widen(own, 1);
  const relaxed = message.parabola ? extremes(message.parabola, domain) : [];
  return [domain, extent([...own, ...relaxed.map((cost) => Math.max(floor, Math.min(ceiling, cost)))])];
}

/** A parabola's arc is exactly a quadratic Bézier curve, whose control point is where the end tangents meet. */
function arc(frame: Frame, curve: Parabola, [from, to]: Range): string {
  const point = (t: number, cost: number) => `${across(frame, t).toFixed(2)},${down(frame, cost).toFixed(2)}`;
  const control = evaluate(curve, from) + ((2 * curve.a * from + curve.b) * (to - from)) / 2;
  return `M${point(from, evaluate(curve, from))}Q${point((from + to) / 2, control)} ${point(to, evaluate(curve, to))}`;
}

const dot = (frame: Frame, name: string, t: number, cost: number, r: number): Child =>
  Number.isFinite(t + cost) && svg("circle", { class: name, cx: across(frame, t), cy: down(frame, cost), r });

/** An inner SVG clips what leaves the frame. */
function drawCurves(frame: Frame, message: Message, x: number, y: number, domain = frame.t): SVGElement {
  const { at, value, relaxed, parabola } = message;
  const pieces = piecesOf(message).filter(({ from, to }) => from <= frame.t[1] && to >= frame.t[0]);
  const spans = pieces.filter(({ from, to }) => from < to);
  const chosen = across(frame, at);
  const parts = parting(message) > 0;
  return svg("svg", { x, y, width: frame.width, height: frame.height }, [
    Number.isFinite(at) && svg("path", { class: "message-chosen", d: `M${chosen},0V${frame.height}` }),
    svg("path", { class: "message-cost", d: spans.map((piece) => arc(frame, piece, within(piece, domain))).join("") }),
    parabola && svg("path", { class: "message-parabola", d: arc(frame, parabola, domain) }),
    ...pieces.map((piece) =>
      piece.from === piece.to
        ? dot(frame, "message-entry", piece.from, evaluate(piece, piece.from), 3.2)
        : piece.from > domain[0] && dot(frame, "message-entry", piece.from, evaluate(piece, piece.from), 2.2),
    ),
    parts && svg("path", { class: "message-parting", d: `M${chosen},${down(frame, value)}V${down(frame, relaxed)}` }),
    parts && dot(frame, "message-relaxed", at, relaxed, 3),
    dot(frame, "message-value", at, value, 4),
  ]);
}

/** Shows a parting that is too narrow to see, magnified, where the plot has room. */
function drawLoupe(frame: Frame, message: Message, [from, to]: Range): Child {
  const { at, value, relaxed } = message;
  const apart = Math.abs(down(frame, value) - down(frame, relaxed));
  if (!(parting(message) > 0 && apart < CLOSE)) return null;
  const zoom = Number((LOUPE / 2.5 / apart).toPrecision(1));
  const around = (middle: number, [low, high]: Range, size: number): Range => {
    const half = (LOUPE * (high - low)) / (2 * size * zoom);
    return [middle - half, middle + half];
  };
  const t = around(at, frame.t, frame.width);
  const cost = around((value + relaxed) / 2, frame.cost, frame.height);
  const { x, y } = freeCorner(frame, message);
  return svg("g", { class: "message-loupe", transform: `translate(${PLOT.left + x},${PLOT.top + y})` }, [
    svg("rect", { width: LOUPE, height: LOUPE, rx: 4 }),
    drawCurves({ t, cost, width: LOUPE, height: LOUPE }, message, 0, 0, [Math.max(from, t[0]), Math.min(to, t[1])]),
    svg("text", { x: LOUPE / 2, y: y ? -4 : LOUPE + 11, "text-anchor": "middle" }, [`×${formatValue(zoom)}`]),
  ]);
}

/** The place along the top or the bottom of the plot that lies farthest from the message. */
function freeCorner(frame: Frame, message: Message) {
  const marks = piecesOf(message).flatMap((piece) => {
    const [from, to] = within(piece, frame.t);
    return [0, 0.2, 0.4, 0.6, 0.8, 1].map((share) => {
      const t = from + share * (to - from);
      return { x: across(frame, t), y: down(frame, evaluate(piece, t)) };
    });
  });
  const room = ({ x, y }: { x: number; y: number }) =>
    Math.min(...marks.map((mark) => Math.max(Math.abs(mark.x - x - LOUPE / 2), Math.abs(mark.y - y - LOUPE / 2))));
  const spare = frame.width - LOUPE;
  const places = [4, spare, spare / 2].flatMap((x) => [0, frame.height - LOUPE - 4].map((y) => ({ x, y })));
  return places.reduce((best, place) => (room(place) > room(best) ? place : best));
}

function drawAxes(frame: Frame, domain: Range, costs: Range, { variable, separator, at }: Message): SVGElement {
  const label = (x: number, y: number, anchor: string, text: string, name?: string) =>
    svg("text", { x, y, "text-anchor": anchor, class: name }, [text]);
  // Enough digits to tell the two ends of an axis apart, and none for rounding around 0.
  const ticks = ([low, high]: Range) => {
    const size = Math.max(Math.abs(low), Math.abs(high));
    const digits = Math.min(6, Math.max(3, 2 + Math.ceil(Math.log10(size / (high - low)))));
    return (value: number) => formatValue(Math.abs(value) < 1e-4 * (high - low) ? 0 : value, digits);
  };
  const clear = domain.filter((end) => !(Math.abs(across(frame, end) - across(frame, at)) < 30));
  return svg("g", { class: "message-axes", transform: `translate(${PLOT.left},${PLOT.top})` }, [
    svg("path", { d: `M0,0V${frame.height}H${frame.width}` }),
    ...costs.map((cost) => label(-4, down(frame, cost) + 3.5, "end", ticks(costs)(cost))),
    ...clear.map((t) => label(across(frame, t), frame.height + 13, "middle", ticks(domain)(t))),
    Number.isFinite(at) && label(across(frame, at), frame.height + 13, "middle", ticks(domain)(at), "is-chosen"),
    label(
      frame.width / 2,
      frame.height + 28,
      "middle",
      truncate(variable || (separator[0] ?? ""), 24),
      "message-variable",
    ),
  ]);
}

export function drawPlot(message: Message, label: string): SVGSVGElement {
  const [domain, costs] = rangesOf(message);
  const frame = { ...PLOT, t: widen(domain, 0.05), cost: widen(costs, 0.08) };
  return svg("svg", { class: "message-plot", viewBox: "0 0 240 170", role: "img", "aria-label": label }, [
    drawAxes(frame, domain, costs, message),
    drawCurves(frame, message, PLOT.left, PLOT.top, domain),
    drawLoupe(frame, message, domain),
  ]);
}

/** The message's bare shape, to travel up the tree. */
export function drawSparkline(message: Message, width: number, height: number): SVGElement {
  const [domain, costs] = rangesOf(message);
  const frame = { t: widen(domain, 0.15), cost: widen(costs, 0.2), width, height };
  return drawCurves(frame, { ...message, at: Number.NaN, relaxed: Number.NaN }, 0, 0, domain);
}
