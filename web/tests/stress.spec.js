import { expect, test } from "@playwright/test";
import { layoutStress } from "../src/layout/stress.ts";

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const range = (n) => Array.from({ length: n }, (_, i) => i);
const nearest = (places) => Math.min(...places.flatMap((a, i) => places.slice(0, i).map((b) => apart(a, b))));

test("a grid is laid out as a grid", () => {
  const edges = range(36).flatMap((i) => [...(i % 6 ? [[i - 1, i]] : []), ...(i >= 6 ? [[i - 6, i]] : [])]);
  const places = layoutStress(36, edges);
  const lengths = edges.map(([a, b]) => apart(places[a], places[b]));
  expect(Math.max(...lengths) / Math.min(...lengths)).toBeLessThan(1.3);
  expect(apart(places[0], places[35]) / lengths[0]).toBeGreaterThan(6);
});

test("no two nodes overlap, however dense or scattered the graph", () => {
  const complete = range(40).flatMap((i) => range(i).map((j) => [j, i]));
  const star = range(60).map((i) => [60, i]);
  for (const [n, edges] of [
    [40, complete],
    [61, star],
    [25, []],
    [2, [[0, 1]]],
  ])
    expect(nearest(layoutStress(n, edges))).toBeGreaterThan(28);
  expect(layoutStress(1, [])).toEqual([{ x: 0, y: 0 }]);
});
