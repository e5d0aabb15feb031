// Hangs the subtrees of one clique from its nodes, so that none overlaps another.
import { ORIGIN, type Point, toward } from "./geometry";
import { HULL_MARGIN } from "./hull";
import { carry, overlap, type Petal } from "./petal";

const MARGIN = HULL_MARGIN + 3;
const FAR = 1e7;
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7].map((step) => step * 0.17);

/** A clique in its own frame: its centre is the origin and its separator lies on the negative x axis. */
export interface Body {
  /** 0 for the root, which is a single node. */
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
export interface Seat {
  node: number;
  angle: number;
  children: Body[];
}

interface Hanger {
  child: Body;
  tip: Point;
  /** The direction that points out of the parent at the tip. */
  normal: number;
}

/** Half the interior angle of a clique's polygon. */
const corner = ({ seats }: Body) => Math.PI / 2 - Math.PI / Math.max(2, seats.length + 1);

/** The angle, seen from a clique's separator, that keeps its nearest node clear of another hull. */
function clearance(body: Body, stem = body.radius): number {
  return (1.5 * MARGIN) / (stem - body.radius + 2 * body.radius * Math.cos(corner(body)));
}

/** How far from the normal at one of its nodes a body leaves room. */
const opening = (body: Body) => (body.radius ? Math.PI - corner(body) - clearance(body) : Infinity);

/** How far from straight ahead a body leaves room, once its own stem is drawn out. */
const rear = (body: Body) => (body.radius ? Math.PI - clearance(body) : Infinity);

/** Half the angle of a clique's polygon at its separator, without and with the margin. */
const wedge = (body: Body, stem: number) => Math.min(corner(body), Math.asin(Math.min(1, body.radius / stem)));
const spread = (body: Body, stem: number) => wedge(body, stem) + 0.7 * clearance(body, stem);

function head(child: Body, tip: Point, stem = child.stem): Petal {
  return { tip, centre: toward(tip, child.angle, stem), radius: child.radius + MARGIN, spread: spread(child, stem) };
}

/** A strip from a point to infinity. */
function strip(from: Point, angle: number, radius: number): Petal {
  return { tip: toward(from, angle, FAR), centre: from, radius, spread: 0 };
}

/** Gives each child a first direction and stem: every cut node has a sector, which ends halfway to the next. */
export function fanOut(body: Body): void {
  if (!body.radius) {
    fan(body.seats[0]?.children ?? [], -Math.PI, Math.PI);
    return;
  }
  const cut = body.seats.filter(({ children }) => children.length > 0).sort((a, b) => a.angle - b.angle);
  for (const [i, { angle, children }] of cut.entries()) {
    const [before, after] = [cut[i - 1], cut[i + 1]];
    const reach = Math.min(opening(body), children.length === 1 ? Math.PI / 2 : 1.05 * children.length);
    const from = Math.max(angle - reach, before ? (before.angle + angle) / 2 : -rear(body));
    const to = Math.min(angle + reach, after ? (after.angle + angle) / 2 : rear(body));
    fan(children, from, to);
  }
}

/** Shares a sector among the cliques at one node, the heaviest in the middle, on stems long enough for all to fit. */
function fan(children: Body[], from: number, to: number): void {
  const sorted = children.toSorted((a, b) => b.size - a.size);
  const order = [...sorted.filter((_, i) => i % 2).reverse(), ...sorted.filter((_, i) => i % 2 === 0)];
  const width = (child: Body) => (child.radius + MARGIN) * child.size ** 0.25;
  const total = order.reduce((sum, child) => sum + width(child), 0);
  let start = from;
  for (const child of order) {
    const share = ((to - from) * width(child)) / total;
    child.angle = start + share / 2;
    while (children.length > 2 && spread(child, child.stem) > 0.45 * share) child.stem *= 1.02;
    start += share;
  }
}

/** Turns the one child of a chain along an Archimedean spiral, whose radius at length s is sqrt(s pitch / pi). */
export function wind({ radius, size, seats }: Body): void {
  const step = 2 * radius;
  const pitch = 1.5 * (step + 2 * MARGIN);
  for (const child of seats.flatMap(({ children }) => children)) {
    child.angle = step / Math.sqrt(((size + 3) * step * pitch) / Math.PI);
  }
}

/**
 * Moves the children apart, the lightest first so that they stay close. A lane to infinity is kept
 * clear for each child still to come, and one for the body's own stem, so that none is walled in.
 */
export function separate(body: Body): void {
  const hangers = body.seats.flatMap(({ angle, children }) => {
    const tip = toward(ORIGIN, angle, body.radius);
    return children.map((child) => ({ child, tip, normal: angle }));
  });
  hangers.sort((a, b) => a.child.size - b.child.size);
  const lanes = hangers.map(({ child, tip }) => {
    const mouth = head(child, tip, Math.max(child.stem, 6 * child.radius));
    return [mouth, strip(mouth.centre, child.angle, mouth.radius)];
  });
  for (const [i, hanger] of hangers.entries()) {
    settle(hanger, body, [...body.petals, ...lanes.slice(i + 1).flat()]);
    const { child, tip } = hanger;
    const first = head(child, tip);
    body.petals.push(first, ...child.petals.map(carry(child.angle, first.centre)));
    child.petals = [];
  }
}

/** Finds the shortest stem, and then the least turn, at which a child is clear. Failing that it stays as it was. */
function settle(hanger: Hanger, parent: Body, obstacles: Petal[]): void {
  const { child } = hanger;
  const { angle, stem } = child;
  for (let stretch = 1; stretch < 400; stretch *= 1.12) {
    for (const turn of TURNS) {
      child.angle = angle + turn;
      child.stem = stem * stretch;
      if (isClear(hanger, parent, obstacles)) return;
    }
  }
  Object.assign(child, { angle, stem });
}

function isClear({ child, tip, normal }: Hanger, parent: Body, obstacles: Petal[]): boolean {
  const first = head(child, tip);
  const free = (petal: Petal) => !obstacles.some((other) => overlap(petal, other));
  const half = wedge(child, child.stem) + Math.max(0, clearance(child, child.stem) - clearance(parent));
  if (Math.abs(child.angle - normal) + half > opening(parent)) return false;
  if (Math.abs(child.angle) + half > rear(parent)) return false;
  if (!free(first)) return false;
  // The head shares a node with its parent, so it avoids only the part of the stem's lane behind the parent.
  const lane = parent.radius ? strip(ORIGIN, Math.PI, parent.radius + MARGIN) : null;
  const { x, y } = first.centre;
  if (lane && x < 0 && (y * tip.y < 0 || Math.abs(y) < lane.radius + child.radius)) return false;
  const move = carry(child.angle, first.centre);
  return child.petals.every((local) => {
    const petal = move(local);
    return !(lane && overlap(petal, lane)) && free(petal);
  });
}
