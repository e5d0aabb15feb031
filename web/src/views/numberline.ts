import "./numberline.css";
import { html, svg } from "../lib/dom";
import { allEqual, formatInterval, formatValue, toNumber } from "../lib/format";
import type { Interval, Result } from "../protocol";

const WIDTH = 320;
const AXIS = 46;
/** The solver's own tolerance: values closer than this share a place. */
const TOLERANCE = 1e-6;
const CONES = {
  dnn: "The doubly nonnegative relaxation",
  cpp: "The completely positive reformulation",
  qop: "The quadratic problem itself",
};
type Cone = keyof typeof CONES;
type Scale = (value: number) => number;

/** Stands dnn, cpp and qop on one line. Their marks nest, so equal values make one target. */
export function numberLine(result: Result): HTMLElement {
  const dnn = { lower: result.dnn, upper: result.dnn };
  const values: [Cone, Interval][] = [
    ["dnn", dnn],
    // Where the three are equal, the width of the CPP bracket is only rounding.
    ["cpp", allEqual(result.equivalence) && result.dnn !== null ? dnn : result.cpp],
    ["qop", qopInterval(result)],
  ];
  const ends = values.flatMap(([, { lower, upper }]) => [toNumber(lower), toNumber(upper)]);
  const scale = makeScale(ends.filter(Number.isFinite));
  const line = svg("svg", { viewBox: `0 0 ${WIDTH} 66`, "aria-hidden": "true" }, [
    svg("path", { class: "axis", d: `M4,${AXIS}H${WIDTH - 4}m-6,-4l6,4l-6,4` }),
    ...annotation(result, scale),
    ...values.map(([cone, interval]) => drawValue(cone, interval, scale)),
  ]);
  const keys = values.map(([cone, interval]) => {
    const key = svg("svg", { viewBox: "-14 -14 28 28", "aria-hidden": "true" }, [marker(cone, 0, 0)]);
    return html("div", { title: CONES[cone], "data-cone": cone }, [
      html("dt", {}, [key, cone.toUpperCase()]),
      html("dd", {}, [formatInterval(interval)]),
    ]);
  });
  return html("figure", { class: "numberline" }, [line, html("dl", {}, keys)]);
}

function qopInterval({ status, objective, bound, maximize }: Result): Interval {
  if (status === "optimal") return { lower: objective, upper: objective };
  if (status === "infeasible" || status === "unbounded") {
    const value = (status === "infeasible") === Boolean(maximize) ? "-inf" : "inf";
    return { lower: value, upper: value };
  }
  return maximize ? { lower: objective, upper: bound } : { lower: bound, upper: objective };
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
  const y = AXIS + (cone === "cpp" ? -16 : 16);
  const bar = svg("path", { class: `range ${cone}`, d: `M${from},${AXIS}V${y}H${to}V${AXIS}` });
  return svg("g", {}, [bar, marker(cone, (from + to) / 2, y)]);
}

/** Says "equal" or "gap" only where the solver has said so. */
function annotation(result: Result, scale: Scale): SVGElement[] {
  const dnn = toNumber(result.dnn);
  const note = (x: number, text: string) => svg("text", { x: Math.max(70, Math.min(WIDTH - 70, x)), y: 14 }, [text]);
  if (Number.isNaN(dnn)) return [];
  if (allEqual(result.equivalence)) {
    return [note(scale(dnn), "DNN = CPP = QOP")];
  }
  const { lower, upper } = qopInterval(result);
  const near = toNumber(result.maximize ? upper : lower);
  if (result.equivalence !== "gap" || Number.isNaN(near)) return [];
  const text = `gap ${lower === upper ? "" : "≥ "}${formatValue(Math.abs(near - dnn), 4)}`;
  return [
    svg("path", { class: "gap", d: `M${scale(dnn)},${AXIS}H${scale(near)}` }),
    note((scale(dnn) + scale(near)) / 2, text),
  ];
}
