// A graph problem's answer in the graph's own terms.
import { formatValue, plural, toNumber } from "../lib/format";
import type { Edge, PosedGraph, Result } from "../protocol";

export const NOUNS: Record<string, string> = { "max-clique": "clique", "stable-set": "stable set", "max-cut": "cut" };

/** The nodes whose binary variable is 1. */
export function chosenNodes({ labels, problem }: PosedGraph, result?: Result | null): Set<number> | undefined {
  const x = result?.x;
  if (!x || !NOUNS[problem]) return undefined;
  return new Set(labels.flatMap((label, i) => (Math.round(toNumber(x[label])) === 1 ? [i] : [])));
}

/** A cut marks the edges between its sides, and a clique those within it. */
export const isMarkedEdge = ({ problem }: PosedGraph, chosen: Set<number>, [a, b]: Edge): boolean =>
  problem === "max-cut" ? chosen.has(a) !== chosen.has(b) : chosen.has(a) && chosen.has(b);

export function posedHeadline({ problem, weighted }: PosedGraph, { status, objective }: Result): string | undefined {
  const noun = NOUNS[problem];
  if (!noun || (status !== "optimal" && status !== "gap")) return undefined;
  const size = plural(Math.round(toNumber(objective)), problem === "max-cut" ? "edge" : "node");
  const subject = status === "optimal" ? `The maximum ${noun}` : `The best ${noun} found`;
  return weighted ? `${subject} weighs ${formatValue(objective)}` : `${subject} has ${size}`;
}
