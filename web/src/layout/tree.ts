import { stratify, tree } from "d3-hierarchy";
import type { Structure } from "../protocol";
import { ORIGIN, type Point, toward } from "./geometry";

export const CARD = { width: 148, height: 52 };
const COLUMN = CARD.width + 20;
const ROW = CARD.height + 56;
const WIDEST_ROW = 12;

/** Places the cliques, by index, around the constant at the origin: in rows below it, or in rings if rows are too wide. */
export function layoutTree({ cliques }: Structure): Point[] {
  const root = stratify<number>()
    .id((index) => String(index))
    .parentId((index) => (index < 0 ? null : String(cliques[index]?.parent)))([-1, ...cliques.keys()]);
  const leaves = root.leaves().length;
  const nodes = tree<number>()
    .nodeSize([1, 1])
    .separation(() => 1)(root)
    .descendants()
    .slice(1);
  const span = 1 + nodes.reduce((a, { x }) => Math.max(a, x), 0) - nodes.reduce((a, { x }) => Math.min(a, x), 0);
  // On the first ring, one column of arc is wide enough for a card.
  const firstRing = (span * COLUMN) / (2 * Math.PI);
  const places: Point[] = [];
  for (const { data, x, depth } of nodes) {
    places[data] =
      leaves <= WIDEST_ROW
        ? { x: x * COLUMN, y: depth * ROW }
        : toward(ORIGIN, (2 * Math.PI * x) / span, firstRing + (depth - 1) * 1.2 * COLUMN);
  }
  return places;
}
