import { editor, expect, openWorkbench, showPane, test } from "./support/page.js";
import { PHONE, settled } from "./support/sketching.js";

/** How many pairs of a clique's shape and a button's box overlap in the figure on the stage. */
const overlaps = (page) =>
  page.locator(".figure:visible .viewport").evaluate((viewport) => {
    const boxes = (selector) => [...viewport.querySelectorAll(selector)].map((each) => each.getBoundingClientRect());
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const shapes = boxes("[data-clique]");
    if (!shapes.length) return "nothing is drawn";
    return boxes("button").flatMap((button) => shapes.filter((shape) => meet(button, shape))).length;
  });

for (const [device, options] of [
  ["a phone", PHONE],
  ["a projector", { viewport: { width: 1024, height: 768 } }],
]) {
  test.describe(`on ${device}`, () => {
    test.use(options);
    test.beforeEach(({ page }) => openWorkbench(page));

    test("no button covers a fitted figure", async ({ page }) => {
      await settled(page);
      for (const name of ["Graph", "Clique tree", "Sparsity"]) {
        await page.getByRole("button", { name, exact: true }).click();
        await expect.poll(() => overlaps(page), name).toBe(0);
      }
    });

    test("each line number stands beside its line", async ({ page }) => {
      // CodeMirror measures its lines only once it is in sight.
      await showPane(page, "Problem");
      await editor(page).scrollIntoViewIfNeeded();
      const tops = (selector) =>
        page.locator(selector).evaluateAll((all) => all.slice(0, 20).map((each) => each.getBoundingClientRect().top));
      await expect(async () => {
        const [lines, numbers] = [await tops(".cm-line"), await tops(".cm-lineNumbers .cm-gutterElement:visible")];
        expect(lines).toHaveLength(20);
        for (const [index, top] of lines.entries()) expect(numbers[index]).toBeCloseTo(top, 0);
      }).toPass();
    });
  });
}
