// Where a sweep's numbers fall on the screen.
import { formatValue, toNumber } from "../lib/format";
import type { Interval } from "../protocol";
import type { Span, Sweep } from "./protocol";
import { roundUp } from "./ranges";

export const CONES = ["dnn", "qop", "cpp"] as const;
/** Values that differ by less than this, relatively, are drawn level: the solver's own are good to 1e-6. */
const LEVEL = 1e-4;

/** The ends of an interval. One that is not known is infinitely far. */
export const endsOf = ({ lower, upper }: Interval): [number, number] => [
  toNumber(lower ?? "-inf"),
  toNumber(upper ?? "inf"),
];

/** The value, if the ends agree as those of an optimal answer do, and otherwise NaN. */
export function knownValue(interval: Interval): number {
  const [lower, upper] = endsOf(interval);
  const agree = lower === upper || (Number.isFinite(upper) && upper - lower <= 1e-6 * Math.max(1, Math.abs(upper)));
  return agree ? upper : Number.NaN;
}

/** The values to show. Points that bisection has crowded against a pole do not count, or they would flatten the rest. */
export function valueSpan({ points, from, to }: Sweep): Span {
  const apart = (i: number) => (points[i + 1]?.at ?? Infinity) - (points[i - 1]?.at ?? -Infinity) > (to - from) / 70;
  const finite = (some: typeof points) =>
    some.flatMap((point) => CONES.flatMap((cone) => endsOf(point[cone]))).filter(Number.isFinite);
  const even = finite(points.filter((_, i) => apart(i)));
  const values = even.length ? even : finite(points);
  if (values.length === 0) return { from: -1, to: 1 };
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > Math.max(LEVEL * size, 1e-8) ? (high - low) * 0.08 : size > 1e-8 ? size / 2 : 1;
  return { from: low - margin, to: high + margin };
}

export function ticksOf({ from, to }: Span, most: number, whole = false): { at: number; text: string }[] {
  const step = Math.max(whole ? 1 : 0, roundUp((to - from) / Math.max(2, most), [1, 2, 5]));
  const first = Math.ceil(from / step - 1e-9);
  const digits = Math.min(15, Math.max(6, Math.ceil(Math.log10(Math.max(-from, to) / step)) + 1));
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => {
    const at = (first + i) * step;
    return { at, text: formatValue(at, digits) };
  });
}

/** Maps a span onto the pixels from `start` to `end`, and keeps within them. */
export const scale =
  ({ from, to }: Span, start: number, end: number) =>
  (value: number): number =>
    Number((start + (end - start) * Math.max(0, Math.min(1, (value - from) / (to - from)))).toFixed(2));

/** The longest stretches of neighbours that pass a test, as their first and last indexes. */
export function stretches<T>(items: T[], test: (item: T) => boolean): [number, number][] {
  const found: [number, number][] = [];
  for (const [i, item] of items.entries()) {
    if (!test(item)) continue;
    const open = found.at(-1);
    if (open?.[1] === i - 1) open[1] = i;
    else found.push([i, i]);
  }
  return found;
}
