// The graph beside the matrix, at the places of the sketch, with the current step or reason marked on it.
import { drawGraph, frameOf } from "../drawing/graph";
import { centroid, coordinates, distance, ORIGIN, type Point } from "../layout/geometry";
import { byId, fill, setAttributes, svg } from "../lib/dom";
import type { Edge, Structure } from "../protocol";
import { drawNode } from "../views/node";

/** A larger graph is cut down to the marked part, whose labels could not be read otherwise. */
const MOST_NODES = 16;
const MOST_MARKED = 64;
const MOST_EDGES = 600;
const MOST_VALUES = 24;

export interface Marks {
  /** The nodes that a large graph is cut down to. */
  focus: number[];
  edges: Edge[];
  hulls?: { nodes: number[]; classes: string }[];
  rings?: number[];
  strong?: Edge[];
  /** Entries written on their edges. A wrong one is the contradiction. */
  values?: { i: number; j: number; text: string; wrong?: boolean }[];
}

export function drawMarks(structure: Structure, positions: Point[], marks: Marks | null): void {
  const nodes = structure.nodes.length > MOST_NODES ? (marks?.focus ?? []) : structure.nodes.map((_, i) => i + 1);
  const hidden = !marks || nodes.length === 0 || nodes.length > MOST_MARKED;
  const figure = fill(byId<SVGSVGElement>("completion-graph"), []);
  byId("completion-drawing").hidden = hidden;
  if (hidden) return;
  const places = placesOf(nodes, positions);
  const at = (node: number) => places.get(node) ?? ORIGIN;
  const shown = (list: number[]) => list.every((node) => places.has(node));
  const lines = (classes: string, edges: Edge[]) => {
    const list = edges.filter(shown);
    return { classes, list: list.length <= MOST_EDGES ? list : [] };
  };
  const values = (marks.values ?? []).filter(({ i, j, wrong }, k) => shown([i, j]) && (wrong || k < MOST_VALUES));
  // Diagonals of a regular polygon cross at their middles, where a label would belong to either.
  const middles = (values.length ? marks.edges.filter(shown).slice(0, MOST_EDGES) : []).map(([i, j]) =>
    centroid([at(i), at(j)]),
  );
  const crossings = middles.filter((middle, k) => middles.some((other, l) => l < k && distance(middle, other) < 8));
  const taken = [...places.values(), ...crossings];
  const wrong = values.filter((value) => value.wrong).map(({ i, j }): Edge => [i, j]);
  const { layers, move } = drawGraph({
    nodes: nodes.map((node) => [node, drawNode(structure, node, false)]),
    hulls: (marks.hulls ?? [])
      .filter((hull) => shown(hull.nodes))
      .map((hull) => ({ nodes: hull.nodes, shape: svg("path", { class: `hull ${hull.classes}` }) })),
    edges: [lines("edges", marks.edges), lines("strong", marks.strong ?? []), lines("contradiction", wrong)].filter(
      ({ list }) => list.length > 0,
    ),
  });
  move(at);
  const parts = [
    ...layers,
    ...(marks.rings ?? [])
      .filter((node) => places.has(node))
      .map((node) => svg("circle", { class: "strong", cx: at(node).x, cy: at(node).y, r: 17 })),
    ...values.map(({ i, j, text, wrong }) => {
      const place = clearest(at(i), at(j), taken);
      taken.push(place);
      return svg("text", { class: wrong ? "value is-wrong" : "value", ...place }, [text]);
    }),
  ];
  setAttributes(figure, { viewBox: frameOf([...places.values()], 14).viewBox });
  fill(figure, [svg("g", {}, parts)]);
}

/** The sketch's places, or a circle if some coincide, as those within a fold do. */
function placesOf(nodes: number[], positions: Point[]): Map<number, Point> {
  const own = nodes.map((node) => positions[node - 1] ?? ORIGIN);
  const apart = new Set(own.map(coordinates)).size === nodes.length;
  const radius = Math.max(60, 9 * nodes.length);
  const around = (angle: number) => ({ x: radius * Math.sin(angle), y: -radius * Math.cos(angle) });
  return new Map(nodes.map((node, k) => [node, (apart && own[k]) || around((2 * Math.PI * k) / nodes.length)]));
}

/** The middle of an edge, or a place beside it if another label is there. */
function clearest(a: Point, b: Point, taken: Point[]): Point {
  const room = (place: Point) => Math.min(20, ...taken.map((other) => distance(place, other)));
  return [0.5, 0.4, 0.6, 0.32, 0.68]
    .map((t) => ({ x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) }))
    .reduce((best, place) => (room(place) > room(best) ? place : best));
}
