import { stratify, tree } from "d3-hierarchy";
import type { Structure, TreeClique } from "../protocol";
import type { Point } from "./geometry";

export const CARD = { width: 148, height: 52 };
const WIDEST_ROW = 5;
const TALLEST_COLUMN = 7;

export function countLeaves(cliques: TreeClique[]): number {
  const parents = new Set(cliques.map(({ parent }) => parent));
  return cliques.filter((_, i) => !parents.has(i)).length;
}

export const growsSideways = ({ cliques }: Structure): boolean => countLeaves(cliques) > WIDEST_ROW;

/**
 * Places the cliques, by index, with the constant at the origin: in rows below it, in columns beside
 * it if rows are too wide, and to and fro if the tree is a long path.
 */
export function layoutTree({ cliques }: Structure): Point[] {
  const root = stratify<number>()
    .id((index) => String(index))
    .parentId((index) => (index < 0 ? null : String(cliques[index]?.parent)))([-1, ...cliques.keys()]);
  const leaves = countLeaves(cliques);
  const laid = tree<number>()
    .nodeSize([1, 1])
    .separation(() => 1)(root);
  const place = (across: number, depth: number): Point => {
    if (leaves > WIDEST_ROW) return { x: depth * (CARD.width + 68), y: across * (CARD.height + 10) };
    if (leaves === 1 && root.height > TALLEST_COLUMN) return snake(depth, Math.ceil(Math.sqrt(root.height / 2)));
    return { x: across * (CARD.width + 20), y: depth * (CARD.height + 56) };
  };
  const places: Point[] = [];
  for (const { data, x, depth } of laid.descendants().slice(1)) places[data] = place(x, depth);
  return places;
}

function snake(step: number, columns: number): Point {
  const [row, along] = [Math.floor(step / columns), step % columns];
  return { x: (row % 2 ? columns - 1 - along : along) * (CARD.width + 64), y: row * (CARD.height + 56) };
}
