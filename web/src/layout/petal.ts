import { distance, type Point } from "./geometry";

/** The room that a clique takes: a disc around its own nodes, tapering to its separator. */
export interface Petal {
  tip: Point;
  centre: Point;
  radius: number;
}

function discMeets({ centre: point, radius: reach }: Petal, { tip, centre, radius }: Petal): boolean {
  const [dx, dy] = [centre.x - tip.x, centre.y - tip.y];
  const along = ((point.x - tip.x) * dx + (point.y - tip.y) * dy) / (dx * dx + dy * dy || 1);
  const t = Math.max(0, Math.min(1, along));
  return distance(point, { x: tip.x + t * dx, y: tip.y + t * dy }) < reach + t * radius;
}

const side = (a: Point, b: Point, p: Point) => (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
const straddles = (a: Petal, b: Petal) => side(a.tip, a.centre, b.tip) * side(a.tip, a.centre, b.centre) < 0;

/** Whether two petals overlap. Those with the same tip may touch there. */
export function overlap(a: Petal, b: Petal): boolean {
  if (a.tip !== b.tip) return discMeets(a, b) || discMeets(b, a) || (straddles(a, b) && straddles(b, a));
  const [near, far] = distance(a.tip, a.centre) < distance(b.tip, b.centre) ? [a, b] : [b, a];
  const ahead =
    (near.centre.x - a.tip.x) * (far.centre.x - a.tip.x) + (near.centre.y - a.tip.y) * (far.centre.y - a.tip.y);
  return ahead > 0 && discMeets(near, far);
}

/** Turns petals about the origin by `angle`, then moves the origin to `to`. */
export function carry(angle: number, to: Point): (petal: Petal) => Petal {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const move = ({ x, y }: Point) => ({ x: to.x + x * cos - y * sin, y: to.y + x * sin + y * cos });
  return ({ tip, centre, radius }) => ({ tip: move(tip), centre: move(centre), radius });
}
