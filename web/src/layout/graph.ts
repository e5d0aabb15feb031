// Chooses the layout of a structure: polygons for a tree of cliques, and stress where bags overlap.
import { isWide } from "../bags/structure";
import type { Edge, Structure } from "../protocol";
import { layoutBlocks } from "./blocks";
import { bounds, ORIGIN, type Point } from "./geometry";
import { layoutStress } from "./stress";

/** The stress layout keeps a distance for each pair of nodes. */
const MOST_STRESSED = 2500;
/** In a larger bag, each node is tied to only so many of the others. */
const MOST_TIES = 12;
const ZIGZAG = { x: 104, y: 52 };

/** Returns the place of node i at index i - 1. */
export function layoutGraph(structure: Structure): Point[] {
  const { nodes, cliques, ofBags } = structure;
  if (!ofBags) return layoutBlocks(structure);
  // Node 1 is in no bag, so the others are laid out without it, and it is given a place among them.
  const members = cliques.map((clique) => clique.nodes.map((node) => node - 1));
  const places =
    isWide(structure) && nodes.length <= MOST_STRESSED
      ? layoutStress(nodes.length - 1, members.flatMap(ties))
      : layoutBlocks({ ...structure, nodes: nodes.slice(1), cliques: asBlocks(structure, members) });
  const drawn = zigzag(places);
  return [drawn[0] ?? ORIGIN, ...drawn];
}

/** A chain of pairs hangs in one straight line, which would be drawn very small. */
function zigzag(places: Point[]): Point[] {
  const { left, right } = bounds(places, 0);
  if (places.length < 4 || right - left > 1) return places;
  const order = places.toSorted((a, b) => a.y - b.y);
  return places.map((place) => ({ x: (order.indexOf(place) % 2) * ZIGZAG.x, y: order.indexOf(place) * ZIGZAG.y }));
}

const ties = (nodes: number[]): Edge[] =>
  nodes.flatMap((a, i) => nodes.slice(Math.max(0, i - MOST_TIES), i).map((b): Edge => [a - 1, b - 1]));

/** Each bag hangs from the first node of its separator, and leaves the others to the bags above. */
function asBlocks({ cliques }: Structure, members: number[][]) {
  const above = members.map((nodes) => new Set(nodes));
  return cliques.map((clique, index) => ({
    ...clique,
    nodes: (members[index] ?? []).filter((node, i) => i === 0 || !above[clique.parent]?.has(node)),
  }));
}
