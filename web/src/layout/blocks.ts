// Lays out a block-clique graph. A clique is a regular polygon that hangs from its separator by a
// stem. From the leaves up, each subtree becomes a rigid body, which its parent turns and pushes
// out along the stem until it overlaps nothing.
import type { Structure } from "../protocol";
import { bounds, distance, ORIGIN, type Point, toward } from "./geometry";
import { HULL_MARGIN } from "./hull";
import { carry, overlap, type Petal } from "./petal";

const SIDE = 88;
const MARGIN = HULL_MARGIN + 2;
/** With more cliques than this, overlaps are not searched for: the search is quadratic. */
const SEARCH_LIMIT = 1500;
/** A chain of more cliques than this is wound into a spiral. */
const LONGEST_STRAIGHT = 7;
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7].map((step) => step * 0.2);

/** A clique in its own frame: its centre is the origin and its separator lies on the negative x axis. */
interface Body {
  radius: number;
  /** The number of cliques in the subtree, and whether they form a chain. */
  size: number;
  chain: boolean;
  seats: Seat[];
  /** The petals of everything below. */
  petals: Petal[];
  /** How the clique hangs in its parent's frame. */
  angle: number;
  stem: number;
}

/** A node on its clique's circle, with the cliques that hang from it. */
interface Seat {
  node: number;
  angle: number;
  children: Body[];
}

interface Options {
  search: boolean;
  spiral: boolean;
}

/** Returns the place of node i at index i - 1. */
export function layoutBlocks({ nodes, cliques }: Structure): Point[] {
  const hanging = nodes.map((): Body[] => []);
  const below = (node: number) => hanging[node - 1] ?? [];
  const roots = new Set(nodes.map((_, i) => i + 1));
  const longNames = nodes.some(({ label, slack }, i) => i > 0 && !slack && label.length > 4);
  const parents = new Set(cliques.map(({ parent }) => parent));
  const leaves = cliques.filter((_, i) => !parents.has(i)).length;
  const options = { search: cliques.length <= SEARCH_LIMIT, spiral: cliques.length > LONGEST_STRAIGHT * leaves };

  for (const clique of cliques) {
    const [separator = 1, ...own] = clique.nodes;
    for (const node of own) roots.delete(node);
    const body = makeBody(polygonRadius(own.length + 1, longNames), seat(own, below));
    // The way back to the separator stays clear, however long the stem will be.
    const corridor = { tip: { x: -1e7, y: 0 }, centre: ORIGIN, radius: body.radius + MARGIN };
    arrange(body, corridor, options);
    below(separator).push(body);
  }

  const components = [...roots].map((node) => {
    const root = makeBody(0, [{ node, angle: 0, children: below(node) }]);
    arrange(root, null, options);
    return unfold(root);
  });
  return shelve(components);
}

function polygonRadius(count: number, longNames: boolean): number {
  const side = Math.max(longNames ? 72 : 40, SIDE - 4 * Math.max(0, count - 4));
  return Math.max(0.6 * SIDE, side / 2 / Math.sin(Math.PI / Math.max(2, count)));
}

const weight = (bodies: Body[]) => bodies.reduce((sum, body) => sum + body.size, 0);

function makeBody(radius: number, seats: Seat[]): Body {
  const children = seats.flatMap((place) => place.children);
  const chain = children.length <= 1 && children.every((child) => child.chain);
  return { radius, seats, size: 1 + weight(children), chain, petals: [], angle: 0, stem: radius };
}

/** Seats the node with the heaviest subtrees opposite the separator, and other cut nodes to either side. */
function seat(own: number[], below: (node: number) => Body[]): Seat[] {
  const free = own.map((_, i) => Math.PI - (2 * Math.PI * (i + 1)) / (own.length + 1));
  const cut = own.filter((node) => below(node).length > 0).sort((a, b) => weight(below(b)) - weight(below(a)));
  const spacing = Math.min(1.3, 4.6 / cut.length);
  const seats = cut.map((node, rank) => {
    const wish = Math.ceil(rank / 2) * spacing * (rank % 2 ? -1 : 1) + 1e-6;
    const angle = free.reduce((a, b) => (Math.abs(b - wish) < Math.abs(a - wish) ? b : a));
    free.splice(free.indexOf(angle), 1);
    return { node, angle, children: below(node) };
  });
  const rest = own.filter((node) => below(node).length === 0);
  return [...seats, ...rest.map((node, i) => ({ node, angle: free[i] ?? 0, children: [] }))];
}

/** Hangs the children of a body, the lightest first so that they stay close. The root has no corridor. */
function arrange(body: Body, corridor: Petal | null, options: Options): void {
  const hung = body.seats.flatMap((place) => {
    const tip = toward(ORIGIN, place.angle, body.radius);
    fan(place, corridor ? Math.min(2.9, 1.3 * place.children.length) : 2 * Math.PI);
    return place.children.map((child) => ({ child, tip, normal: place.angle }));
  });
  const [only] = hung;
  if (only && corridor && options.spiral && body.chain) only.child.angle = spiralTurn(body);
  if (!options.search) return;
  hung.sort((a, b) => a.child.size - b.child.size);
  for (const { child, tip, normal } of hung) {
    const allowed = (angle: number) => !corridor || Math.abs(angle - normal) < 1.5;
    settle(child, tip, allowed, body, corridor);
    for (const petal of petalsOf(child, tip)) body.petals.push(petal);
    child.petals = [];
  }
}

/** Shares a sector among the cliques at one node, the heaviest in the middle, on stems long enough for all to fit. */
function fan({ children, angle }: Seat, sector: number): void {
  const sorted = children.toSorted((a, b) => b.size - a.size);
  const order = [...sorted.filter((_, i) => i % 2).reverse(), ...sorted.filter((_, i) => i % 2 === 0)];
  const width = (child: Body) => (child.radius + MARGIN) * child.size ** 0.25;
  const total = order.reduce((sum, child) => sum + width(child), 0);
  let start = angle - sector / 2;
  for (const child of order) {
    const share = (sector * width(child)) / total;
    child.angle = start + share / 2;
    if (children.length > 2) child.stem = (1.01 * (child.radius + MARGIN)) / Math.sin(Math.min(share, Math.PI) / 2);
    start += share;
  }
}

/** An Archimedean spiral of pitch p has the radius sqrt(s p / pi) at the length s from its centre. */
function spiralTurn({ radius, size }: Body): number {
  const step = 2 * radius;
  return step / Math.sqrt(((size + 3) * step * 1.5 * (step + 2 * MARGIN)) / Math.PI);
}

function petalsOf(child: Body, tip: Point): [Petal, ...Petal[]] {
  const head = headOf(child, tip);
  return [head, ...child.petals.map(carry(child.angle, head.centre))];
}

const headOf = (child: Body, tip: Point): Petal => ({
  tip,
  centre: toward(tip, child.angle, child.stem),
  radius: child.radius + MARGIN,
});

/** Finds the shortest stem, and then the least turn, at which a child is clear. Failing that it stays as it was. */
function settle(child: Body, tip: Point, allowed: (angle: number) => boolean, parent: Body, corridor: Petal | null) {
  const { angle, stem } = child;
  const free = (petal: Petal) => !parent.petals.some((other) => overlap(petal, other));
  const clear = () => {
    const head = headOf(child, tip);
    // The child shares a node with its parent, so only their circles of nodes must keep apart.
    if (distance(head.centre, ORIGIN) < 0.93 * (parent.radius + child.radius) || !free(head)) return false;
    if (corridor && head.centre.x < 0 && Math.abs(head.centre.y) < corridor.radius + head.radius) return false;
    const move = carry(child.angle, head.centre);
    return child.petals.every((local) => {
      const petal = move(local);
      return !(corridor && overlap(petal, corridor)) && free(petal);
    });
  };
  for (let stretch = 1; stretch < 200; stretch *= 1.15) {
    for (const turn of TURNS) {
      child.angle = angle + turn;
      child.stem = stem * stretch;
      if (allowed(child.angle) && clear()) return;
    }
  }
  Object.assign(child, { angle, stem });
}

/** Turns frames into places, with the root on top. */
function unfold(root: Body): Map<number, Point> {
  const places = new Map<number, Point>();
  const queue = [{ body: root, centre: ORIGIN, heading: Math.PI / 2 }];
  for (const { body, centre, heading } of queue) {
    for (const { node, angle, children } of body.seats) {
      const place = toward(centre, heading + angle, body.radius);
      places.set(node, place);
      for (const child of children) {
        const direction = heading + child.angle;
        queue.push({ body: child, centre: toward(place, direction, child.stem), heading: direction });
      }
    }
  }
  return places;
}

/** Sets the connected components side by side in rows. */
function shelve(components: Map<number, Point>[]): Point[] {
  const boxed = components.map((places) => ({ places, box: bounds(places.values(), 2 * MARGIN) }));
  const area = boxed.reduce((sum, { box }) => sum + (box.right - box.left) * (box.bottom - box.top), 0);
  const points: Point[] = [];
  let [x, y, height] = [0, 0, 0];
  for (const { places, box } of boxed) {
    if (x > 1.1 * Math.sqrt(area)) [x, y, height] = [0, y + height, 0];
    for (const [node, place] of places) points[node - 1] = { x: x + place.x - box.left, y: y + place.y - box.top };
    x += box.right - box.left;
    height = Math.max(height, box.bottom - box.top);
  }
  return points;
}
