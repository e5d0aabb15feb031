import { editor, expect, expectAccessible, openWorkbench, test, write } from "./support/page.js";
import { finger, mouse, newSketch, PHONE, places, settled } from "./support/sketching.js";

const nodes = (page) => page.locator("#graph .node");
const badge = (page) => page.locator("#sketch-class");
const text = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const middle = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

/** Holds back the server's edits until the function returned is called. */
async function holdEdits(page) {
  let resolve;
  const promise = new Promise((done) => {
    resolve = done;
  });
  await page.route("/api/sketch/edit", (route) => promise.then(() => route.continue()));
  return resolve;
}

test.beforeEach(({ page }) => openWorkbench(page));

test("a cycle, then a diamond, is shown and mended, and no node jumps", async ({ page }) => {
  const hand = mouse(page);
  const at = await newSketch(page, hand);
  const square = [at(0, 0), at(-100, 100), at(0, 200), at(100, 100)];
  for (const [i, from] of square.entries()) await hand.drag(from, square[(i + 1) % 4]);
  await expect(badge(page)).toContainText("Not chordal: cycle");
  await expect(page.locator("circle.witness")).toHaveCount(4);
  await expect(page.locator("#sketch-extend")).toHaveText("Add 2 missing edges");
  await hand.drag(square[1], square[3]);
  await expect(badge(page)).toContainText("Chordal only: diamond");
  await hand.press("Add 1 missing edge");
  await expect(badge(page)).toHaveText("Block-clique");
  await expect(page.locator(".witness")).toHaveCount(0);
  expect(Object.values(await places(page))).toEqual(expect.arrayContaining(square));

  await hand.press("Erase");
  await hand.tap(middle(square[0], square[1]));
  await expect(badge(page)).toContainText("Chordal only");
  await hand.tap(square[1]);
  await expect(nodes(page)).toHaveCount(3);
  await expect(badge(page)).toHaveText("Block-clique");
});

test("gestures made while the server is slow are all kept, and so is text typed meanwhile", async ({ page }) => {
  const hand = mouse(page);
  const at = await newSketch(page, hand);
  const release = await holdEdits(page);
  await hand.drag(at(0, 0), at(-80, 100));
  await hand.drag(at(-80, 100), at(80, 100));
  await hand.drag(at(80, 100), at(0, 0));
  await expect(page.locator(".ghost")).toHaveCount(2);
  await write(page, "minimize 7 typed^2");
  release();
  await settled(page);
  await expect(nodes(page)).toHaveCount(4);
  await expect(editor(page)).toContainText("7 typed^2");
  await expect(page.locator(".ghost")).toHaveCount(0);
  const cliques = await page.locator("#graph .hull title").allTextContents();
  expect(cliques).toContainEqual(expect.stringMatching(/^\{1, \w+, \w+\}$/));
});

test("one history covers moving, renaming and typing", async ({ page }) => {
  const hand = mouse(page);
  const [before, original] = [await places(page), await text(page)];
  const target = { x: before.u.x + 30, y: before.u.y - 20 };
  await hand.drag(before.u, target);
  await settled(page);
  // Nodes are drawn to a tenth of a unit, so one that lies between two pixels may round either way.
  const aside = (await places(page)).u;
  for (const axis of ["x", "y"]) expect(Math.abs(aside[axis] - target[axis])).toBeLessThanOrEqual(1);
  expect(await places(page)).toEqual({ ...before, u: aside });
  await page.mouse.dblclick(aside.x, aside.y);
  await page.getByRole("textbox", { name: "New name of u" }).fill("cost");
  await page.keyboard.press("Enter");
  await expect.poll(async () => (await places(page)).cost).toEqual(aside);
  const renamed = await text(page);
  // Keys count as one step of Undo while they come within a second, so here no time passes between them.
  await page.evaluate(() => {
    const now = performance.now();
    performance.now = () => now;
  });
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("# a burst");
  await page.evaluate(() => delete performance.now);

  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => text(page)).toBe(renamed);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => text(page)).toBe(original);
  await expect.poll(() => places(page)).toEqual({ ...before, u: aside });
  await hand.press("Undo");
  await expect.poll(() => places(page)).toEqual(before);
  await hand.press("Redo");
  await expect.poll(() => places(page)).toEqual({ ...before, u: aside });
  await hand.press("Tidy");
  await expect.poll(() => places(page)).toEqual(before);
});

test("the keyboard alone draws, joins, moves, renames and deletes", async ({ page }) => {
  await newSketch(page, mouse(page));
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
    await settled(page);
  };
  await page.getByRole("button", { name: "Node 1, joined to nothing" }).focus();
  await keys("3");
  await expect(nodes(page)).toHaveCount(3);
  await expect(page.locator("#sketch-note")).toContainText("joined to 1");
  await keys("Space", "n");
  await keys("c");
  await expect(page.locator("#counts")).toHaveText("4 nodes, 2 cliques");
  await keys("Enter", "w", "Enter");
  const { w } = await places(page);
  await keys("ArrowUp");
  expect((await places(page)).w.y).toBeLessThan(w.y);
  await keys("Delete");
  await expect(page.locator("#counts")).toHaveText("3 nodes, 1 clique");
  await keys("l", "?");
  await expect(page.locator('button[data-tool="lasso"]')).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByRole("dialog", { name: "How to sketch" })).toBeVisible();
  await expectAccessible(page);
});

test("a seed repeats its data, and a reroll changes it", async ({ page }) => {
  const hand = mouse(page);
  const fill = async (seed) => {
    await hand.press("Fill with data");
    await page.getByLabel("Seed").fill(seed);
    await hand.press("Fill");
    await settled(page);
    return text(page);
  };
  const first = await fill("5");
  await hand.press("Undo");
  expect(await fill("5")).toBe(first);
  await hand.press("Fill with data");
  await expectAccessible(page);
  await hand.press("Reroll");
  await expect.poll(() => text(page)).not.toBe(first);
});

test("the tools leave with the graph", async ({ page }) => {
  await page.getByRole("button", { name: "Clique tree", exact: true }).click();
  await expect(page.locator("#sketch")).toBeHidden();
  await expect(badge(page)).toBeHidden();
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("targets are 44 pixels, and a second finger pinches without drawing", async ({ page }) => {
    for (const button of await page.locator(":is(#sketch, #sketch-history) button:visible").all()) {
      const { x, width, height } = await button.boundingBox();
      expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
      expect(x + width).toBeLessThanOrEqual(390);
    }
    const hand = await finger(page);
    await hand.press("Draw nodes and edges");
    const [before, original] = [await places(page), await text(page)];
    const first = { ...before.b, id: 0 };
    const second = (dx) => ({ x: first.x + dx, y: first.y, id: 1 });
    await hand.touch("touchStart", [first]);
    await hand.touch("touchStart", [first, second(40)]);
    await hand.touch("touchMove", [first, second(80)]);
    await hand.touch("touchEnd", []);
    await settled(page);
    const after = await places(page);
    expect((after.b.y - after[1].y) / (before.b.y - before[1].y)).toBeCloseTo(2, 1);
    expect(await text(page)).toBe(original);
  });
});
