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
  const rings = root.leaves().length > WIDEST_ROW;
  const nodes = tree<number>()
    .nodeSize([1, 1])
    .separation(({ depth }) => (rings ? 1 / depth : 1))(root)
    .descendants()
    .slice(1);
  const span = 1 + nodes.reduce((a, { x }) => Math.max(a, x), 0) - nodes.reduce((a, { x }) => Math.min(a, x), 0);
  // Ring d has radius d * step, and neighbours on it are 1 / d apart in x: a column of arc.
  const step = COLUMN * Math.max(1.2, span / (2 * Math.PI));
  const places: Point[] = [];
  for (const { data, x, depth } of nodes) {
    places[data] = rings ? toward(ORIGIN, (2 * Math.PI * x) / span, depth * step) : { x: x * COLUMN, y: depth * ROW };
  }
  return places;
}
