import "./numberline.css";
import { html, svg } from "../lib/dom";
import { allEqual, formatInterval, formatValue, toNumber } from "../lib/format";
import type { Cone, Interval } from "../protocol";
import { TOLERANCE, type Values } from "./values";

const WIDTH = 320;
const AXIS = 52;
/** Brackets run above and below the marks on the line. */
const LANES = { dnn: 20, cpp: -22, qop: 20 };
const CONES = {
  dnn: "doubly nonnegative relaxation",
  cpp: "completely positive reformulation",
  qop: "quadratic problem itself",
};
const ORDER: Cone[] = ["dnn", "cpp", "qop"];
type Scale = (value: number) => number;

/**
 * Stands dnn, cpp and qop on one line. Their marks nest, so equal values make one target.
 * Under a headline the names are spelt out, and a value that all three share is not repeated.
 */
export function numberLine(values: Values, underHeadline = false): HTMLElement {
  const ends = ORDER.flatMap((cone) => [toNumber(values[cone].lower), toNumber(values[cone].upper)]);
  const scale = makeScale(ends.filter(Number.isFinite));
  const digits = digitsToTell(values, ends);
  const amounts = new Set(ORDER.map((cone) => formatInterval(values[cone], digits)));
  const said = underHeadline && allEqual(values.equivalence) && amounts.size === 1 && ends.every(Number.isFinite);
  const line = svg(
    "svg",
    {
      viewBox: said ? `0 16 ${WIDTH} 52` : `0 0 ${WIDTH} ${values.dnn.lower === values.dnn.upper ? 80 : 90}`,
      "aria-hidden": "true",
    },
    [
      svg("path", { class: "axis", d: `M4,${AXIS}H${WIDTH - 4}m-6,-4l6,4l-6,4` }),
      ...infinities(ends, scale),
      ...annotation(values, scale, said ? 28 : 12),
      ...ORDER.map((cone) => drawValue(cone, values[cone], scale)),
    ],
  );
  // The keys stand in the order of the marks, which a maximisation reverses.
  const keys = (values.maximize ? ORDER.toReversed() : ORDER).map((cone) => {
    const key = svg("svg", { viewBox: "-14 -14 28 28", "aria-hidden": "true" }, [marker(cone, 0, 0)]);
    const { lower, upper } = values[cone];
    // Under a headline, only a value that is not known needs its method beside it.
    const method = !(underHeadline && lower === upper && lower !== null) && values.methods?.[cone];
    return html("div", { title: `The ${CONES[cone]}`, "data-cone": cone }, [
      html("dt", {}, [key, cone.toUpperCase(), underHeadline && html("span", {}, [` ${CONES[cone]}`])]),
      html("dd", { class: said ? "visually-hidden" : "amount" }, [
        said ? "equal" : formatInterval(values[cone], digits),
      ]),
      method && html("dd", { class: "method" }, [method]),
    ]);
  });
  return html("figure", { class: underHeadline ? "numberline is-spelt" : "numberline" }, [line, html("dl", {}, keys)]);
}

/** Six digits, or more if a gap would not show in six. */
function digitsToTell({ equivalence, dnn }: Values, ends: number[]): number {
  const differ = (digits: number) => ends.some((end) => formatValue(end, digits) !== formatValue(dnn.lower, digits));
  return equivalence === "gap" ? ([6, 7, 8].find(differ) ?? 6) : 6;
}

function infinities(ends: number[], scale: Scale): SVGElement[] {
  return [-Infinity, Infinity]
    .filter((end) => ends.includes(end))
    .map((end) => svg("text", { class: "end", x: scale(end), y: AXIS + 27 }, [formatValue(end)]));
}

/** Finite values spread over the middle of the line, and the infinities stand at its ends. */
function makeScale(finite: number[]): Scale {
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const apart = high - low > TOLERANCE * Math.max(1, Math.abs(low), Math.abs(high));
  return (value) => {
    if (!Number.isFinite(value)) return value < 0 ? 20 : WIDTH - 28;
    return WIDTH * (apart ? 0.22 + (0.56 * (value - low)) / (high - low) : 0.5);
  };
}

function marker(cone: Cone, x: number, y: number): SVGElement {
  if (cone === "cpp") return svg("path", { class: "mark cpp", d: `M${x - 9},${y}l9,-9l9,9l-9,9z` });
  return svg("circle", { class: `mark ${cone}`, cx: x, cy: y, r: cone === "dnn" ? 12.5 : 4 });
}

/** A known value is a mark, a bracketed one a bar beside the line, and an unknown one is left off. */
function drawValue(cone: Cone, interval: Interval, scale: Scale): SVGElement | null {
  const [lower, upper] = [toNumber(interval.lower ?? "-inf"), toNumber(interval.upper ?? "inf")];
  if (lower === -Infinity && upper === Infinity) return null;
  const [from, to] = [scale(lower), scale(upper)];
  if (to - from < 1) return marker(cone, from, AXIS);
  const y = AXIS + LANES[cone];
  // An end that is not known trails off, where a known one drops to the line.
  const [left, right] = [Number.isFinite(lower), Number.isFinite(upper)];
  const d = `${left ? `M${from},${AXIS}V${y}` : `M${from + 16},${y}`}${right ? `H${to}V${AXIS}` : `H${to - 16}`}`;
  const bar = svg("path", { class: `range ${cone}${left && right ? "" : " is-open"}`, d });
  return svg("g", {}, [bar, marker(cone, (from + to) / 2, y)]);
}

/** Says "equal" or "gap" only where the solver has said so. */
function annotation({ equivalence, maximize, qop, dnn: relaxed }: Values, scale: Scale, y: number): SVGElement[] {
  const dnn = toNumber(maximize ? relaxed.lower : relaxed.upper);
  const note = (x: number, text: string) => svg("text", { x: Math.max(70, Math.min(WIDTH - 70, x)), y }, [text]);
  if (Number.isNaN(dnn)) return [];
  if (allEqual(equivalence)) return [note(scale(dnn), "DNN = CPP = QOP")];
  const near = toNumber(maximize ? qop.upper : qop.lower);
  // A bracket that reaches the other value shows no gap, even where one is known to exist.
  if (equivalence !== "gap" || !(maximize ? near < dnn : near > dnn)) return [];
  const known = qop.lower === qop.upper && relaxed.lower === relaxed.upper;
  const text = `gap ${known ? "" : "≥ "}${formatValue(Math.abs(near - dnn), 4)}`;
  return [
    svg("path", { class: "gap", d: `M${scale(dnn)},${AXIS}H${scale(near)}` }),
    note((scale(dnn) + scale(near)) / 2, text),
  ];
}
