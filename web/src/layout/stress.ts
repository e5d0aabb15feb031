// Lays out any graph so that distances on the page follow distances in the graph. The stress
// sum (|p_i - p_j| - d_ij)² / d_ij² is lowered pair by pair, by stochastic gradient descent with a fixed seed.
import type { Edge } from "../protocol";
import type { Point } from "./geometry";

const EDGE_LENGTH = 78;
/** The centres of two nodes stay this far apart. */
const SPACING = 42;
const MOST_EPOCHS = 60;
const LEAST_EPOCHS = 5;
/** The moves of a pair that a layout may take, which bounds its time. */
const MOST_MOVES = 4e6;
/** The last step, as a share of the way to a pair's right distance. */
const LAST_STEP = 0.03;
const SPREADINGS = 12;

/** The lengths of all shortest paths, row by row. Nodes that no path joins count as a little farther than any others. */
function distances(n: number, edges: Edge[]): Uint16Array {
  const neighbours = Array.from({ length: n }, (): number[] => []);
  for (const [a, b] of edges) {
    neighbours[a]?.push(b);
    neighbours[b]?.push(a);
  }
  const all = new Uint16Array(n * n);
  let longest = 1;
  for (let from = 0; from < n; from++) {
    const queue = [from];
    for (const node of queue) {
      if (queue.length === n) break;
      const next = (all[from * n + node] ?? 0) + 1;
      for (const other of neighbours[node] ?? []) {
        if (other === from || all[from * n + other]) continue;
        all[from * n + other] = next;
        longest = Math.max(longest, next);
        queue.push(other);
      }
    }
  }
  return all.map((length) => length || longest + 1);
}

/** Moves two points a share of the way to a distance. */
function relax(a: Point, b: Point, wanted: number, share: number): void {
  const [dx, dy] = [a.x - b.x || 1e-6, a.y - b.y];
  const length = Math.sqrt(dx * dx + dy * dy);
  const move = (share * (length - wanted)) / (2 * length);
  a.x -= move * dx;
  a.y -= move * dy;
  b.x += move * dx;
  b.y += move * dy;
}

/** Nodes count from 0. */
export function layoutStress(n: number, edges: Edge[]): Point[] {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const apart = distances(n, edges);
  const points = Array.from({ length: n }, () => ({ x: random(), y: random() }));
  const pairs = (n * (n - 1)) / 2;
  const epochs = Math.max(LEAST_EPOCHS, Math.min(MOST_EPOCHS, Math.floor(MOST_MOVES / pairs)));
  const first = apart.reduce((most, length) => Math.max(most, length), 1) ** 2;
  for (let epoch = 0; epoch < epochs; epoch++) {
    const step = first * (LAST_STEP / first) ** (epoch / (epochs - 1));
    for (let move = 0; move < pairs; move++) {
      const [i, j] = [Math.floor(random() * n), Math.floor(random() * n)];
      const [a, b, wanted] = [points[i], points[j], apart[i * n + j] ?? 1];
      if (a && b && i !== j) relax(a, b, wanted, Math.min(1, step / wanted ** 2));
    }
  }
  return spread(level(points));
}

/** Turns the drawing so that its long axis lies across the page. */
function level(points: Point[]): Point[] {
  const mean = (of: (point: Point) => number) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [cx, cy] = [mean(({ x }) => x), mean(({ y }) => y)];
  const [xx, yy] = [mean(({ x }) => (x - cx) ** 2), mean(({ y }) => (y - cy) ** 2)];
  const angle = Math.atan2(2 * mean(({ x, y }) => (x - cx) * (y - cy)), xx - yy) / 2;
  // A graph of small diameter needs more room than its edges' lengths give it.
  const scale = Math.max(EDGE_LENGTH, (0.5 * SPACING * Math.sqrt(points.length)) / Math.sqrt(xx + yy || 1));
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: cos * (x - cx) + sin * (y - cy), y: cos * (y - cy) - sin * (x - cx) }));
}

/** Pushes apart the nodes that overlap. */
function spread(points: Point[]): Point[] {
  for (let round = 0; round < SPREADINGS; round++) {
    const sorted = points.toSorted((a, b) => a.x - b.x);
    for (const [i, a] of sorted.entries()) {
      for (let j = i + 1, b = sorted[j]; b && b.x - a.x < SPACING; b = sorted[++j]) {
        if (Math.hypot(a.x - b.x, a.y - b.y) < SPACING) relax(a, b, SPACING, 1);
      }
    }
  }
  return points;
}
