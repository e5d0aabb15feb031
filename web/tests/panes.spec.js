import { editor, expect, expectAccessible, openWorkbench, test } from "./support/page.js";
import { PHONE } from "./support/sketching.js";

const widthOf = async (page, pane) => (await page.locator(pane).boundingBox()).width;

/** The controls that are cut off by the window, or that something else lies over. */
const obscured = (page, scope) =>
  page.locator(`:is(${scope}) :is(button, a, select, input):visible`).evaluateAll((controls) =>
    controls.flatMap((control) => {
      const { left, right, top, bottom } = control.getBoundingClientRect();
      const inside = left >= 0 && top >= 0 && right <= innerWidth + 0.5 && bottom <= innerHeight + 0.5;
      const onTop = control.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
      return inside && onTop ? [] : [control.ariaLabel ?? control.textContent];
    }),
  );

test("panes resize by pointer and by key, fold, and stay so after a reload", async ({ page }) => {
  await openWorkbench(page);
  const divider = page.getByRole("separator", { name: "Width of the problem" });
  const { x, y } = await divider.boundingBox();
  await page.mouse.move(x + 4, y + 100);
  await page.mouse.down();
  await page.mouse.move(500, y + 100, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => widthOf(page, "#problem")).toBeCloseTo(500, 0);
  await divider.press("ArrowLeft");
  await expect.poll(() => widthOf(page, "#problem")).toBeCloseTo(500 - 0.02 * 1440, 0);

  const stage = await widthOf(page, "#stage");
  await page.getByRole("button", { name: "Answer pane" }).click();
  await expect(page.locator("#answer")).toBeHidden();
  expect(await widthOf(page, "#stage")).toBeGreaterThan(stage + 300);
  await expectAccessible(page);
  await page.reload();
  await expect(page.locator("#answer")).toBeHidden();
  await expect.poll(() => widthOf(page, "#problem")).toBeCloseTo(500 - 0.02 * 1440, 0);
  await page.getByRole("button", { name: "Answer pane" }).press("Enter");
  await expect(page.locator("#headline")).toBeVisible();
});

test("one key presents, and a clicker steps through the solve", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await openWorkbench(page);
  await editor(page).press("p");
  await expect(page.locator("#slide-title")).toBeHidden();
  await page.keyboard.press("Backspace");
  await openWorkbench(page);

  await page.keyboard.press("p");
  await expect(page.locator("#slide-title")).toHaveText("The minimum is 2.59534");
  for (const away of ["#problem", "#answer", ".masthead", "#sketch"]) await expect(page.locator(away)).toBeHidden();
  const caption = page.locator("#caption");
  expect(Number.parseFloat(await caption.evaluate((p) => getComputedStyle(p).fontSize))).toBeGreaterThanOrEqual(28);
  const count = Number((await page.locator("#step-count").textContent()).split("/")[1]);
  for (let step = 1; step <= count; step++) {
    await page.keyboard.press("PageDown");
    await expect(page.locator("#step-count")).toHaveText(`${step} / ${count}`);
    await expect(caption).toBeInViewport({ ratio: 1 });
    expect((await page.locator("#graph").boundingBox()).height).toBeGreaterThan(400);
  }
  await page.keyboard.press("PageDown");
  await page.keyboard.press("PageUp");
  await expect(page.locator("#step-count")).toHaveText(`${count - 1} / ${count}`);
  await expectAccessible(page);
  await page.keyboard.press("e");
  await page.keyboard.press("Escape");
  await expect(editor(page)).toBeVisible();
  await expect(page.locator("#graph")).toHaveAttribute("data-tool", "move");
});

test.describe("on a phone", () => {
  test.use(PHONE);
  const tab = (page, name) => page.getByRole("tab", { name });

  test("the result stays in sight while one types, and leads to the answer", async ({ page }) => {
    await openWorkbench(page);
    await tab(page, "Problem").tap();
    await editor(page).tap();
    // The keyboard takes half of the screen.
    await page.setViewportSize({ width: 390, height: 420 });
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type("minimize a^2 - 6a");
    await expect(page.locator("#pinned-headline")).toHaveText("The minimum is −9");
    await expect(page.locator("#pinned")).toBeInViewport({ ratio: 1 });
    await expect(page.locator(".cm-line")).toBeInViewport();
    await page.setViewportSize(PHONE.viewport);
    await expectAccessible(page);
    await page.locator("#pinned").tap();
    await expect(tab(page, "Answer")).toHaveAttribute("aria-selected", "true");
    await expect(page.locator("#point")).toBeInViewport({ ratio: 1 });
    await expect(editor(page)).toBeHidden();
    await expectAccessible(page);
    await page.getByRole("button", { name: "More", exact: true }).tap();
    await page.getByRole("link", { name: "Learn" }).tap();
    await expect(page).toHaveURL("/learn");
  });

  test("no control is covered or cut short, in the page or in its embed", async ({ page }) => {
    await openWorkbench(page);
    for (const [width, height] of [
      [390, 844],
      [375, 667],
      [360, 640],
      [320, 568],
      [800, 375],
    ]) {
      await page.setViewportSize({ width, height });
      await expect.poll(() => obscured(page, ".masthead, .workbench"), `${width} px`).toEqual([]);
    }
    await page.getByRole("button", { name: "Share" }).tap();
    await expect(page.locator("#share-embed")).toHaveValue(/iframe/);
    const [, address, height] = /src="([^"]+)".*height="(\d+)"/.exec(await page.locator("#share-embed").inputValue());
    await page.goto(address);
    await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
    for (const width of [320, 390, 600, 720, 1000]) {
      await page.setViewportSize({ width, height: Number(height) });
      await expect.poll(() => obscured(page, "#stage, .embed-bar"), `embed of ${width} px`).toEqual([]);
      await expect(page.locator("#headline")).toBeInViewport({ ratio: 1 });
    }
  });
});
