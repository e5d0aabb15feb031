import { polygonHull } from "d3-polygon";
import { coordinates, distance, ORIGIN, type Point, toward } from "./geometry";

export const HULL_MARGIN = 22;
const SAMPLES = 32;

/** The margin at the separator narrows to a point as the stem grows, so that many hulls can meet there. */
export const tipMargin = (stem: number): number => HULL_MARGIN * Math.max(0.01, Math.min(1, (170 - stem) / 60));

/** The outline around a clique's nodes, of which the separator is the first. */
export function hullPath(points: Point[]): string {
  const [separator = ORIGIN, ...own] = points;
  const stem = own.reduce((least, point) => Math.min(least, distance(point, separator)), Infinity);
  const tip = own.length ? tipMargin(stem) : HULL_MARGIN;
  const rim = points.flatMap((point, i) =>
    Array.from({ length: SAMPLES }, (_, k): [number, number] => {
      const { x, y } = toward(point, (2 * Math.PI * k) / SAMPLES, i === 0 ? tip : HULL_MARGIN);
      return [x, y];
    }),
  );
  const hull = polygonHull(rim);
  return hull ? `M${hull.map(([x, y]) => coordinates({ x, y })).join("L")}Z` : "";
}
