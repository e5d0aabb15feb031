// A sweep in sentences, and as a table.
import { formatInterval, formatValue } from "../lib/format";
import { ruleName } from "../steps/rules";
import type { Change, Sweep, SweepPoint } from "./protocol";

const MOST_TOLD = 3;
const MOST_LISTED = 8;
const STATUSES = ["infeasible", "unbounded"];
/** A bracket within this share of the range is given as one number. */
const NARROW = 5e-4;

/** A change's place as one number, to a thousandth of the range, unless its bracket is too wide for that. */
export function placeOf(sweep: Sweep, { from, to }: Change): string | undefined {
  const width = sweep.to - sweep.from;
  if (sweep.integer || to - from > NARROW * width) return undefined;
  const unit = 10 ** Math.floor(Math.log10(width) - 3 + 0.5);
  return formatValue(Math.round((from + to) / 2 / unit) * unit, 12);
}

export function whereOf(sweep: Sweep, change: Change): string {
  const place = placeOf(sweep, change);
  if (place) return `at ${sweep.parameter} ≈ ${place}`.replaceAll(" ≈ ", "\u00a0≈\u00a0");
  return `between ${sweep.parameter} = ${formatValue(change.from, 10)} and ${formatValue(change.to, 10)}`;
}

function tell(sweep: Sweep, change: Change): string {
  const { what, begins } = change;
  if (what === "gap") return `The gap ${begins ? "opens" : "closes"} ${whereOf(sweep, change)}.`;
  if (STATUSES.includes(what))
    return `The problem ${begins ? "becomes" : "stops being"} ${what} ${whereOf(sweep, change)}.`;
  const ends = sweep.points.filter(({ at }) => at === change.from || at === change.to);
  const partly = ends.some(({ rules, cliques }) => rules[what] && rules[what] !== cliques);
  const verb = `${begins ? "starts to hold" : "stops holding"}${partly ? " on a clique" : ""}`;
  return `The ${ruleName({ name: what })} rule ${verb} ${whereOf(sweep, change)}.`;
}

function verdict({ points }: Sweep): string {
  const known = points.filter(({ equivalence }) => equivalence !== "unknown");
  if (known.length === 0) return "Whether there is a gap is not known at any point.";
  const where =
    known.length === points.length ? `all ${known.length} points` : `${known.length} of ${points.length} points`;
  const rest = known.length === points.length ? "" : "; at the others that is not known";
  return `${known[0]?.equivalence === "gap" ? "There is a gap" : "The three values agree"} at ${where}${rest}.`;
}

/** Whether the gap comes and goes from one whole number to the next, so that its places say more than its changes. */
export const alternates = ({ integer, changes }: Sweep): boolean =>
  integer && changes.filter(({ what }) => what === "gap").length > 2;

function listGaps({ parameter, points }: Sweep): string {
  const places = points.filter(({ equivalence }) => equivalence === "gap").map(({ at }) => formatValue(at, 15));
  const more = places.length - MOST_LISTED;
  const listed = more > 1 ? [...places.slice(0, MOST_LISTED), `${more} more`] : places;
  return `A gap was found at ${parameter} = ${new Intl.ListFormat("en-GB").format(listed)}.`;
}

export function summarise(sweep: Sweep): string {
  const changes = sweep.changes.filter(({ what }) => what !== "gap" || !alternates(sweep));
  const gaps = changes.filter(({ what }) => what === "gap");
  const rank = ({ what }: Change) => (what === "gap" ? 0 : STATUSES.includes(what) ? 1 : 2);
  const all = changes.sort((a, b) => rank(a) - rank(b));
  const told = all.slice(0, gaps.length ? MOST_TOLD : MOST_TOLD - 1);
  return [
    gaps.length === 0 && (alternates(sweep) ? listGaps(sweep) : verdict(sweep)),
    ...told.map((change) => tell(sweep, change)),
    all.length > told.length && `The plot marks ${all.length - told.length} more.`,
    sweep.stopped && "The sweep reached its limit; try a narrower range.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function valuesAt(point: SweepPoint): [string, string][] {
  const qop = STATUSES.includes(point.status) ? point.status : formatInterval(point.qop);
  return [
    ["QOP", qop],
    ["CPP", formatInterval(point.cpp)],
    ["DNN", formatInterval(point.dnn)],
  ];
}

/** Every digit, with an empty cell for what is not known. No cell holds a user's text. */
export function toCSV({ points }: Sweep): string {
  const rules = [...new Set(points.flatMap((point) => Object.keys(point.rules)))].sort();
  const cones = ["qop", "cpp", "dnn"] as const;
  const ends = cones.flatMap((cone) => [`${cone}_lower`, `${cone}_upper`]);
  const rows = points.map((point) => [
    point.at,
    point.status,
    ...cones.flatMap((cone) => [point[cone].lower, point[cone].upper]),
    point.equivalence,
    point.cliques || null,
    ...rules.map((rule) => (point.cliques ? (point.rules[rule] ?? 0) : null)),
  ]);
  const head = ["parameter", "status", ...ends, "equivalence", "cliques", ...rules];
  return [head, ...rows].map((row) => `${row.join(",")}\r\n`).join("");
}
