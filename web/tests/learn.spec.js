import { editor, expect, expectAccessible, test } from "./support/page.js";

async function reach(page, slug) {
  const figure = page.locator(`#figure-${slug}`);
  await figure.scrollIntoViewIfNeeded();
  await expect(figure).toHaveAttribute("data-state", "done");
  return figure;
}

test.beforeEach(({ page }) => page.goto("/learn"));

test("the pentagon is solved when reached, closes its gap, and opens as it stands", async ({ page }) => {
  await reach(page, "segment");
  await expect(page.locator("#figure-pentagon svg")).toHaveCount(0);
  const figure = await reach(page, "pentagon");
  await expect(figure.locator('[data-cone="dnn"] dd')).toHaveText("0.447214");
  await figure.getByRole("slider").fill("1");
  // Equal shares cost (1 + w) / 5.
  await expect(figure.locator("[data-cone] dd")).toContainText(["0.4", "0.4", "0.4"]);
  await expect(figure).toContainText("DNN = CPP = QOP");
  await figure.getByRole("link", { name: "Open in the workbench" }).click();
  await expect(editor(page)).toContainText("+ 1 (a*b");
});

test("every other slider changes its problem", async ({ page }) => {
  for (const [slug, value, before, after] of [
    ["segment", "0", "0.875", "0.666667"],
    ["linear-term", "0", "in 1 clique", "in 3 cliques"],
    ["diamond", "0", "1 edge more", "2 edges more"],
    ["three-classes", "8", "η = 0.75", "η = 0.6667"],
  ]) {
    const figure = await reach(page, slug);
    await expect(figure).toContainText(before);
    await figure.getByRole("slider").fill(value);
    await expect(figure).toContainText(after);
  }
});

test("the budget steps up the tree and down again", async ({ page }) => {
  const figure = await reach(page, "budget");
  for (let step = 0; step < 4; step++) await figure.getByRole("button", { name: "Next step" }).click();
  await expect(figure.getByRole("status")).toContainText("north = 12, south = 6");
  await figure.getByRole("button", { name: "Back" }).click();
  await expect(figure.getByRole("status")).toContainText("216");
});

test("every example that the page cites exists", async ({ page, request }) => {
  const links = await page.locator('main a[href*="/examples/"]').evaluateAll((all) => all.map(({ href }) => href));
  expect(links.length).toBeGreaterThan(5);
  for (const link of links) expect((await request.get(link)).status(), link).toBe(200);
});

for (const [colorScheme, width] of [
  ["dark", 1280],
  ["light", 390],
]) {
  test(`the page is accessible and fits, ${colorScheme} at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    for (const figure of await page.locator(".live").all())
      await reach(page, await figure.getAttribute("data-example"));
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}
