import { polygonContains } from "d3-polygon";
import { layoutBlocks } from "../src/layout/blocks.ts";
import { bounds } from "../src/layout/geometry.ts";
import { hullPath } from "../src/layout/hull.ts";
import { casePath, expect, openWorkbench, test, upload } from "./support/page.js";

const polygonOf = (path) => path.match(/[-\d.]+,[-\d.]+/g).map((pair) => pair.split(",").map(Number));

/** Runs in the page: the hulls as drawn, and the place of each node by its label. */
function readFigure() {
  const all = (selector) => [...document.querySelectorAll(`#graph ${selector}`)];
  return {
    hulls: all(".hull").map((hull) => ({ name: hull.textContent, path: hull.getAttribute("d") })),
    nodes: all(".node").map((node) => {
      const { e, f } = node.transform.baseVal[0].matrix;
      return [node.matches(".constant") ? "1" : node.firstChild.textContent, [e, f]];
    }),
  };
}

/** The pairs of hulls of which one's outline enters the other, away from a node that they share. */
function overlaps(figure) {
  const places = new Map(figure.nodes);
  const hulls = figure.hulls.map(({ name, path }) => {
    const polygon = polygonOf(path);
    const middles = polygon.map((corner, i) => corner.map((value, axis) => (value + polygon.at(i - 1)[axis]) / 2));
    const outline = [...polygon, ...middles];
    return {
      name,
      polygon,
      outline,
      labels: name.slice(1, -1).split(", "),
      box: bounds(polygon.map(([x, y]) => ({ x, y }))),
    };
  });
  const enters = (hull, other) => {
    const { left, right, top, bottom } = other.box;
    const shared = places.get(hull.labels.find((label) => other.labels.includes(label)));
    return hull.outline
      .filter(([x, y]) => x > left && x < right && y > top && y < bottom)
      .filter(([x, y]) => !shared || Math.hypot(shared[0] - x, shared[1] - y) > 120)
      .some((point) => polygonContains(other.polygon, point));
  };
  return hulls.flatMap((a) => hulls.filter((b) => a !== b && enters(a, b)).map((b) => `${a.name} ${b.name}`));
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
    expect(overlaps(await page.evaluate(readFigure)).slice(0, 5)).toEqual([]);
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
  await expect(page.locator("#graph > g:not(.overlay)")).toBeInViewport({ ratio: 1 });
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
      const polygon = polygonOf(hullPath(nodes.map((node) => places[node - 1])));
      return places.flatMap(({ x, y }, i) => (polygonContains(polygon, [x, y]) ? [i + 1] : []));
    });
    expect(held, `seed ${seed}`).toEqual(structure.cliques.map(({ nodes }) => nodes));
  }
});
