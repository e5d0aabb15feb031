// From an empty sketch to a link that opens elsewhere, with the graph of Figure 1(a) of the paper.
import { expect, expectAccessible, faultsOf, openWorkbench, test } from "./support/page.js";
import { finger, mouse, newSketch, PHONE, places, settled } from "./support/sketching.js";

const CLIQUES = [
  [1, 2, 3, 4],
  [3, 5, 6, 7],
  [3, 8, 9],
  [5, 10, 11],
];

const near = (a, b) => Math.hypot(a.x - b.x, a.y - b.y) < 3;

/** Draws the figure, a clique with each tool, and returns the label of each of its nodes. */
async function sketchFigure(page, hand) {
  const at = await newSketch(page, hand);
  const spots = { 1: at(0, 0), 2: at(-70, 60), 3: at(0, 120), 4: at(70, 60), 8: at(150, 130), 9: at(110, 210) };
  for (const node of [2, 3, 4]) await hand.tap(spots[node]);
  await hand.press("Lasso a clique");
  await hand.drag(at(-120, 60), at(0, 165), at(120, 60), at(0, -45));

  await hand.press("Draw nodes and edges");
  await hand.drag(spots[3], spots[8]);
  await hand.drag(spots[3], spots[9]);
  await hand.drag(spots[8], spots[9]);

  // A square with a diagonal of 135, and a triangle in a circle of diameter 105.
  await hand.press("Attach a clique");
  Object.assign(spots, { 5: at(-81, 228), 6: at(-94.5, 133.5), 7: at(13.5, 214.5) });
  await hand.drag(spots[3], spots[5]);
  Object.assign(spots, { 10: at(-126.5, 306.8), 11: at(-35.5, 306.8) });
  await hand.drag(spots[5], at(-81, 333));
  await hand.press("Move");
  await settled(page);

  const drawn = Object.entries(await places(page));
  expect(drawn).toHaveLength(11);
  return (node) => drawn.find(([, place]) => near(place, spots[node]))?.[0];
}

/** The cliques of the figure, without the slacks that data may add. */
async function cliquesOf(page) {
  const labels = Object.keys(await places(page));
  const titles = await page.locator("#graph .hull title").allTextContents();
  const members = (title) => title.slice(1, -1).split(", ");
  return titles.map((title) => String(labels.filter((label) => members(title).includes(label)).sort())).sort();
}

/** What a link has to restore. */
const stateOf = async (page) => ({
  text: await page.locator(".cm-line").allTextContents(),
  drawing: await page
    .locator("#graph .node")
    .evaluateAll((nodes) => nodes.map((node) => `${node.textContent} ${node.getAttribute("transform")}`)),
  selection: await page.locator("#graph .hull.is-selected title").allTextContents(),
  step: await page.locator("#step-count").textContent(),
  caption: await page.locator("#caption").textContent(),
});

for (const [device, options, makeHand] of [
  ["with a mouse", { viewport: { width: 1440, height: 900 } }, mouse],
  ["by touch at 390 px", PHONE, finger],
]) {
  test.describe(device, () => {
    test.use(options);

    test("Figure 1(a) is sketched, filled, stepped through, shared and reopened", async ({ page, browser }) => {
      await openWorkbench(page);
      const hand = await makeHand(page);
      const label = await sketchFigure(page, hand);
      const figure = CLIQUES.map((clique) => String(clique.map(label).sort())).sort();
      expect(await cliquesOf(page)).toEqual(figure);
      await expect(page.locator("#sketch-class")).toHaveText("Block-clique");
      await expect(page.locator("#graph .node.cut text")).toHaveText([label(3), label(5)]);

      const drawing = await places(page);
      await hand.press("Fill with data");
      await page.getByLabel("Kind").selectOption("small");
      await hand.press("Fill");
      await settled(page);
      await expect(page.locator("#status")).toHaveText("Equal by theorem");
      expect(await cliquesOf(page)).toEqual(figure);
      expect(await places(page)).toEqual(drawing);

      await hand.press("First step");
      for (let step = 0; step < 4; step++) {
        await settled(page);
        const before = await page.locator("#caption").textContent();
        await hand.press("Step forward");
        await expect(page.locator("#caption")).not.toHaveText(before);
      }
      await page.locator("#graph").scrollIntoViewIfNeeded();
      const now = await places(page);
      const corners = [3, 8, 9].map((node) => now[label(node)]);
      const mean = (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / 3;
      await hand.tap({ x: mean("x"), y: mean("y") });
      await expect(page.locator("#graph .hull.is-selected title")).toContainText(label(8));
      await settled(page);
      const shared = await stateOf(page);

      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
        await expectAccessible(page);
      }
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(options.viewport.width);

      await page.getByRole("button", { name: "Share", exact: true }).click();
      const field = page.getByRole("textbox", { name: "Link", exact: true });
      await expect(field).toHaveValue(/\/i\/\S+$/);
      const profile = await browser.newContext(options);
      const other = await profile.newPage();
      const faults = faultsOf(other, page.url());
      await other.goto(await field.inputValue());
      await expect.poll(() => stateOf(other)).toEqual(shared);
      expect(faults).toEqual([]);
      await profile.close();
    });
  });
}
