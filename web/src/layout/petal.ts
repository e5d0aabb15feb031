import { distance, type Point } from "./geometry";
import { tipMargin } from "./hull";

/** The room that a clique takes: a disc around its own nodes, tapering to its separator. */
export interface Petal {
  tip: Point;
  centre: Point;
  radius: number;
  /** Half the angle that it takes at the tip. */
  spread: number;
}

/** A petal is the union, for t from 0 to 1, of its disc scaled by t about the tip. This tries the nearest of them. */
function discMeets({ centre: point, radius: reach }: Petal, { tip, centre, radius }: Petal): boolean {
  const [dx, dy] = [centre.x - tip.x, centre.y - tip.y];
  const square = dx * dx + dy * dy;
  const along = (point.x - tip.x) * dx + (point.y - tip.y) * dy;
  const across = Math.abs(side(tip, centre, point));
  const nearest = square > radius ** 2 ? (along + (across * radius) / Math.sqrt(square - radius ** 2)) / square : 1;
  const t = Math.max(0, Math.min(1, nearest));
  const margin = tipMargin(Math.sqrt(square) - radius);
  return distance(point, { x: tip.x + t * dx, y: tip.y + t * dy }) < reach + t * radius + (1 - t) * margin;
}

const side = (a: Point, b: Point, p: Point) => (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
const straddles = (a: Petal, b: Petal) => side(a.tip, a.centre, b.tip) * side(a.tip, a.centre, b.centre) < 0;

const heading = ({ tip, centre }: Petal) => Math.atan2(centre.y - tip.y, centre.x - tip.x);

/** Whether two petals overlap. Those with the same tip may touch there. */
export function overlap(a: Petal, b: Petal): boolean {
  if (a.tip !== b.tip) return discMeets(a, b) || discMeets(b, a) || (straddles(a, b) && straddles(b, a));
  const turn = heading(a) - heading(b);
  return Math.acos(Math.cos(turn)) < a.spread + b.spread;
}

/** Turns petals about the origin by `angle`, then moves the origin to `to`. */
export function carry(angle: number, to: Point): (petal: Petal) => Petal {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const move = ({ x, y }: Point) => ({ x: to.x + x * cos - y * sin, y: to.y + x * sin + y * cos });
  return ({ tip, centre, radius, spread }) => ({ tip: move(tip), centre: move(centre), radius, spread });
}
