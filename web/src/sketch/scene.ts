// What is on the screen, and what lies under the pointer. Pure geometry.
import { polygonContains } from "d3-polygon";
import { centroid, distance, ORIGIN, type Point, toward } from "../layout/geometry";
import { nodeLabel } from "../lib/cliques";
import type { Structure } from "../protocol";

export const CONSTANT = "1";
export const SIDE = 88;
const LARGEST_ATTACHED = 9;

export interface SketchNode {
  /** The name in edits. It is empty until the server has named a new node. */
  label: string;
  at: Point;
  slack?: boolean;
}
export type Pair = [SketchNode, SketchNode];

export interface Scene {
  nodes: SketchNode[];
  edges: Pair[];
}

/** Only the nodes numbered in `drawn` are kept: the others are folded away. */
export function buildScene(structure: Structure | null, positions: Point[], drawn: Set<number>): Scene {
  if (!structure) return { nodes: [], edges: [] };
  const nodes = structure.nodes.map(
    ({ slack }, i): SketchNode => ({ label: nodeLabel(structure, i + 1), at: positions[i] ?? ORIGIN, slack: !!slack }),
  );
  const edges = [...(structure.aggregated ?? []), ...(structure.correlative ?? [])].flatMap(([i, j]): Pair[] => {
    const [a, b] = [nodes[i - 1], nodes[j - 1]];
    return a && b && drawn.has(i) && drawn.has(j) && !a.slack && !b.slack ? [[a, b]] : [];
  });
  return { nodes: nodes.filter((_, i) => drawn.has(i + 1) && !(i === 0 && structure.ofBags)), edges };
}

function nearest<T>(items: T[], reach: number, measure: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = reach;
  for (const item of items) {
    const gap = measure(item);
    if (gap <= least) [best, least] = [item, gap];
  }
  return best;
}

export const nodeAt = (nodes: SketchNode[], point: Point, reach: number) =>
  nearest(nodes, reach, ({ at }) => distance(at, point));

export const edgeAt = (edges: Pair[], point: Point, reach: number) =>
  nearest(edges, reach, ([{ at: a }, { at: b }]) => {
    const along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
    const t = Math.max(0, Math.min(1, along));
    return distance(point, { x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) });
  });

export function enclosed(nodes: SketchNode[], loop: Point[]): SketchNode[] {
  const polygon = loop.map(({ x, y }): [number, number] => [x, y]);
  return nodes.filter(({ at, slack }) => !slack && polygonContains(polygon, [at.x, at.y]));
}

export const pairs = <T>(items: T[]): [T, T][] => items.flatMap((a, i) => items.slice(0, i).map((b): [T, T] => [b, a]));

/** The other corners of a regular polygon of `size` corners, whose diameter runs from `from` to `to`. */
export function polygon(from: Point, to: Point, size: number): Point[] {
  const centre = centroid([from, to]);
  const back = Math.atan2(from.y - to.y, from.x - to.x);
  const radius = distance(from, to) / 2;
  return Array.from({ length: size - 1 }, (_, i) => toward(centre, back + (2 * Math.PI * (i + 1)) / size, radius));
}

/** A clique dragged out to this length has so many nodes, the one it hangs from included. */
export const sizeFor = (length: number): number => Math.max(2, Math.min(LARGEST_ATTACHED, Math.floor(length / 30)));

/** The place at `length` from a point that is farthest from all nodes; below it, if there is a tie. */
export function roomNear(from: Point, length: number, taken: Point[]): Point {
  const clearance = (place: Point) => taken.reduce((least, other) => Math.min(least, distance(place, other)), 1e9);
  const places = Array.from({ length: 24 }, (_, i) => toward(from, Math.PI / 2 + (i * Math.PI) / 12, length));
  return places.reduce((best, place) => (clearance(place) > clearance(best) + 1e-6 ? place : best));
}

/** Pins each loose node beside the pinned nodes of its clique, so that a slack or a typed variable joins the drawing. */
export function settle({ nodes, cliques }: Structure, pins: ReadonlyMap<string, Point>): Map<string, Point> {
  const settled = new Map(pins);
  const key = (node: number) => nodes[node - 1]?.label ?? "";
  const taken = nodes.flatMap(({ label }) => pins.get(label) ?? []);
  for (const clique of [...cliques].reverse()) {
    const placed = clique.nodes.flatMap((node) => settled.get(key(node)) ?? []);
    if (!placed.length) continue;
    const middle = centroid(placed);
    const radius = placed.length > 1 ? Math.max(SIDE / 2, distance(middle, placed[0] ?? middle)) : SIDE;
    for (const node of clique.nodes.filter((member) => !settled.has(key(member)))) {
      const place = roomNear(middle, radius, taken);
      settled.set(key(node), place);
      taken.push(place);
    }
  }
  return settled;
}
