// Lays out a block-clique graph. A clique is a regular polygon that hangs from its separator by a
// stem. From the leaves up, each subtree becomes a rigid body, which its parent turns and pushes
// out along the stem until it overlaps nothing.
import type { Structure } from "../protocol";
import { bounds, ORIGIN, type Point, toward } from "./geometry";
import { type Body, fanOut, type Seat, separate, wind } from "./hang";
import { countLeaves } from "./tree";

const SIDE = 88;
/** With more cliques than this, overlaps are not searched for: the search is quadratic. */
const SEARCH_LIMIT = 1500;
/** With more cliques than this for each leaf, chains are wound into spirals. */
const LONGEST_STRAIGHT = 7;
const MOST_IN_ORDER = 12;

/** Returns the place of node i at index i - 1. */
export function layoutBlocks({ nodes, cliques }: Structure): Point[] {
  const hanging = nodes.map((): Body[] => []);
  const below = (node: number) => hanging[node - 1] ?? [];
  const roots = new Set(nodes.map((_, i) => i + 1));
  const longNames = nodes.some(({ label, slack }, i) => i > 0 && !slack && label.length > 4);
  const spiral = cliques.length > LONGEST_STRAIGHT * countLeaves(cliques);

  function arrange(body: Body): Body {
    fanOut(body);
    if (spiral && body.chain && body.radius) wind(body);
    if (cliques.length <= SEARCH_LIMIT) separate(body);
    return body;
  }

  for (const clique of cliques) {
    const [separator = 1, ...own] = clique.nodes;
    for (const node of own) roots.delete(node);
    below(separator).push(arrange(makeBody(polygonRadius(own.length + 1, longNames), seat(mingle(own, nodes), below))));
  }
  return shelve([...roots].map((node) => unfold(arrange(makeBody(0, [{ node, angle: 0, children: below(node) }])))));
}

function polygonRadius(count: number, longNames: boolean): number {
  const side = Math.max(longNames ? 80 : 40, SIDE - 4 * Math.max(0, count - 4));
  return Math.max(0.6 * SIDE, side / 2 / Math.sin(Math.PI / Math.max(2, count)));
}

/** Spreads the slacks of a large clique among its variables, whose edges would otherwise crowd one side. */
function mingle(own: number[], nodes: Structure["nodes"]): number[] {
  if (own.length <= MOST_IN_ORDER) return own;
  const spread = (slack: boolean) =>
    own
      .filter((node) => Boolean(nodes[node - 1]?.slack) === slack)
      .map((node, i, kind) => ({ node, share: (i + Number(slack) / 2) / kind.length }));
  return [...spread(false), ...spread(true)].sort((a, b) => a.share - b.share).map(({ node }) => node);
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
  const boxed = components.map((places) => ({ places, box: bounds(places.values(), 0.6 * SIDE) }));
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
