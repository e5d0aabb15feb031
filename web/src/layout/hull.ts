import { polygonHull } from "d3-polygon";
import { coordinates, type Point, toward } from "./geometry";

export const HULL_MARGIN = 22;
const SAMPLES = 32;

/** The outline around a clique's nodes. At the first node the margin is `tip`, so that many hulls can meet there. */
export function hullPath(points: Point[], tip = HULL_MARGIN): string {
  const rim = points.flatMap((point, i) =>
    Array.from({ length: SAMPLES }, (_, k): [number, number] => {
      const { x, y } = toward(point, (2 * Math.PI * k) / SAMPLES, i === 0 ? tip : HULL_MARGIN);
      return [x, y];
    }),
  );
  const hull = polygonHull(rim);
  return hull ? `M${hull.map(([x, y]) => coordinates({ x, y })).join("L")}Z` : "";
}
