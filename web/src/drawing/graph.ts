// The one drawing of a graph: hulls, then edges, then values, then nodes. K is whatever names a node.
import "../views/canvas.css";
import "../views/graph.css";
import { bounds, centroid, coordinates, distance, ORIGIN, type Point } from "../layout/geometry";
import { HULL_MARGIN, hullPath } from "../layout/hull";
import { setAttributes, svg } from "../lib/dom";
import { NODE_RADIUS } from "../views/node";

const BENDS = [0, 20, -20, 40, -40, 60, -60];
const CLEARANCE = NODE_RADIUS + 6;

export interface Hull<K> {
  /** A path, which is given its outline. */
  shape: SVGElement;
  /** The separator comes first. */
  nodes: K[];
  /** A text, which is kept in the middle. */
  value?: SVGElement;
}

export interface Edges<K> {
  classes: string;
  /** Read at each move. */
  list: [K, K][];
}

export interface Graph<K> {
  nodes: [K, SVGElement][];
  hulls: Hull<K>[];
  edges: Edges<K>[];
  /** A class for the edges as a whole. */
  density?: string;
  /** For a small graph with given places: edges bend around nodes, and no hull narrows at a separator. */
  freehand?: boolean;
}

/** Returns the layers to put into an SVG, and `move`, which places them. It touches only what has moved, and the edges. */
export function drawGraph<K>({ nodes, hulls, edges, density, freehand }: Graph<K>) {
  const paths = edges.map(({ classes }) => svg("path", { class: classes }));
  const layers = [
    hulls.map(({ shape }) => shape),
    paths,
    hulls.map(({ value }) => value),
    nodes.map(([, element]) => element),
  ].map((parts) => svg("g", { class: parts === paths && density }, parts));
  let before: (node: K) => Point | undefined = () => undefined;

  function move(place: (node: K) => Point | undefined): void {
    const at = (node: K) => place(node) ?? ORIGIN;
    const moved = (node: K) => at(node) !== before(node);
    for (const [node, element] of nodes) if (moved(node)) element.setAttribute("transform", moveTo(at(node)));
    for (const { shape, nodes: corners, value } of hulls) {
      if (!corners.some(moved)) continue;
      const points = corners.map(at);
      // With the first node repeated, the margin is even all round.
      shape.setAttribute("d", hullPath(freehand ? [...points.slice(0, 1), ...points] : points));
      if (value) setAttributes(value, { ...valuePlace(points) });
    }
    const obstacles = freehand ? nodes.map(([node]) => at(node)) : [];
    for (const [k, { list }] of edges.entries()) {
      paths[k]?.setAttribute("d", list.map(([a, b]) => edgePath(at(a), at(b), obstacles)).join(""));
    }
    before = place;
  }
  return { layers, move };
}

export const moveTo = (point: Point): string => `translate(${coordinates(point)})`;

/** The box of a figure that neither pans nor zooms. A small graph is not blown up beyond `least` units. */
export function frameOf(points: Point[], margin: number, least = 0) {
  const { left, top, right, bottom } = bounds(points, HULL_MARGIN + margin);
  const [width, height] = [Math.max(least, right - left), Math.max(least, bottom - top)];
  return { width, height, viewBox: `${(left + right - width) / 2} ${(top + bottom - height) / 2} ${width} ${height}` };
}

/** A straight line, or the flattest arc that keeps clear of the obstacles. */
export function edgePath(a: Point, b: Point, obstacles: Point[] = []): string {
  if (obstacles.length === 0) return `M${coordinates(a)}L${coordinates(b)}`;
  const [length, middle] = [distance(a, b) || 1, centroid([a, b])];
  const others = obstacles.filter((p) => p !== a && p !== b);
  const arcs = BENDS.map((bend) => {
    const control = { x: middle.x + (bend * (a.y - b.y)) / length, y: middle.y + (bend * (b.x - a.x)) / length };
    let room = CLEARANCE;
    for (let t = 0; t < 1; t += 1 / 32) {
      const along = (axis: "x" | "y") => (1 - t) ** 2 * a[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * b[axis];
      const point = { x: along("x"), y: along("y") };
      for (const other of others) room = Math.min(room, distance(other, point));
    }
    return { control, room };
  });
  const { control } = arcs.reduce((best, arc) => (arc.room > best.room ? arc : best));
  return `M${coordinates(a)}Q${coordinates(control)} ${coordinates(b)}`;
}

/** The middle of a clique. A far separator would pull the value out of the polygon, so it counts as a near one. */
function valuePlace(points: Point[]): Point {
  const [separator = ORIGIN, ...own] = points;
  if (own.length === 0) return { x: separator.x, y: separator.y + 2.6 * NODE_RADIUS };
  const middle = centroid(own);
  const length = distance(middle, separator) || 1;
  const pull = Math.min(length, own.length > 2 ? 100 : 130) / points.length / length;
  return { x: middle.x + pull * (separator.x - middle.x), y: middle.y + pull * (separator.y - middle.y) };
}
