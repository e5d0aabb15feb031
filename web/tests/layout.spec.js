import { polygonContains } from "d3-polygon";
import { layoutBlocks } from "../src/layout/blocks.ts";
import { hullPath } from "../src/layout/hull.ts";
import { casePath, expect, openWorkbench, test, upload } from "./support/page.js";

/** Runs in the page. Lists the hulls whose outline enters another hull, away from a node that they share. */
function overlaps() {
  const place = (node) => [
    node.matches(".constant") ? "1" : node.firstChild.textContent,
    node.transform.baseVal[0].matrix,
  ];
  const places = new Map([...document.querySelectorAll("#graph .node")].map(place));
  const hulls = [...document.querySelectorAll("#graph .hull")].map((path) => ({
    path,
    box: path.getBBox(),
    labels: path.textContent.slice(1, -1).split(", "),
  }));
  const inside = ({ path, box }, x, y) =>
    x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height && path.isPointInFill({ x, y });
  const found = new Set();
  for (const hull of hulls) {
    const length = hull.path.getTotalLength();
    for (let step = 0; step < 24; step++) {
      const { x, y } = hull.path.getPointAtLength((length * step) / 24);
      for (const other of hulls.filter((other) => other !== hull && inside(other, x, y))) {
        const shared = places.get(hull.labels.find((label) => other.labels.includes(label)));
        if (!shared || Math.hypot(shared.e - x, shared.f - y) > 120) {
          found.add(`${hull.path.textContent} ${other.path.textContent}`);
        }
      }
    }
  }
  return [...found];
}

for (const [name, cliques] of Object.entries({
  "mixed-tree-200-1": 200,
  "small-tree-200-1": 200,
  "small-star-300-1": 300,
  "small-path-500-1": 500,
})) {
  test(`no hulls overlap in ${name}`, async ({ page }) => {
    await openWorkbench(page);
    await upload(page, casePath(`${name}.json`));
    await expect(page.locator("#graph .hull")).toHaveCount(cliques);
    expect((await page.evaluate(overlaps)).slice(0, 5)).toEqual([]);
  });
}

test("labels appear with zoom, and Fit brings the whole graph back", async ({ page }) => {
  await openWorkbench(page);
  await upload(page, casePath("mixed-tree-200-1.json"));
  await expect(page.locator("#graph .hull")).toHaveCount(200);
  const label = page.locator("#graph .constant text");
  await expect(label).toBeHidden();
  for (let step = 0; step < 7; step++) await page.getByRole("button", { name: "Zoom in" }).click();
  await expect(label).toBeVisible();
  await page.getByRole("button", { name: "Fit to view" }).click();
  await expect(page.locator("#graph > g")).toBeInViewport({ ratio: 1 });
});

/** A clique tree in which each clique hangs from a random earlier node and adds 1 to `most` nodes. */
function randomTree(count, most, seed) {
  let state = seed;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const owners = [-1];
  const cliques = [];
  for (let index = count - 1; index >= 0; index--) {
    const separator = 1 + below(owners.length);
    const own = Array.from({ length: 1 + below(most) }, () => owners.push(index));
    cliques[index] = { nodes: [separator, ...own], separator, parent: owners[separator - 1] };
  }
  return { nodes: owners.map(() => ({ label: "x" })), cliques };
}

test("in random clique trees, a hull holds the nodes of its clique and no others", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const structure = randomTree(2 * seed, 1 + (seed % 10), seed);
    const places = layoutBlocks(structure);
    const held = structure.cliques.map(({ nodes }) => {
      const path = hullPath(nodes.map((node) => places[node - 1]));
      const polygon = path.match(/[-\d.]+,[-\d.]+/g).map((pair) => pair.split(",").map(Number));
      return places.flatMap(({ x, y }, i) => (polygonContains(polygon, [x, y]) ? [i + 1] : []));
    });
    expect(held, `seed ${seed}`).toEqual(structure.cliques.map(({ nodes }) => nodes));
  }
});
