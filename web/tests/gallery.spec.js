import { editor, expect, expectAccessible, openWorkbench, test, write } from "./support/page.js";

async function openGallery(page) {
  await openWorkbench(page);
  await page.getByRole("button", { name: "Examples", exact: true }).click();
  const cards = page.getByRole("dialog", { name: "Examples" }).getByRole("link");
  await expect(cards.first()).toBeFocused();
  return cards;
}

test("the keyboard picks an example, whose thumbnail has its cliques", async ({ page }) => {
  const cards = await openGallery(page);
  expect(await cards.count()).toBeGreaterThanOrEqual(14);
  await expect(cards.filter({ hasText: "Convexity lost" }).locator(".hull")).toHaveCount(6);
  for (const key of ["ArrowDown", "ArrowRight", "ArrowUp"]) await page.keyboard.press(key);
  await expect(cards.filter({ hasText: "A budget down a tree" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.locator("#gallery")).toBeHidden();
  await expect(editor(page)).toContainText("north + south = 18");
  await expect(page.locator("#answer")).toContainText("216");
});

test("an example has an address of its own, whatever the tab held before", async ({ page, request }) => {
  await openWorkbench(page);
  await write(page, "minimize a^2 - 6a");
  await expect(page.locator("#answer")).toContainText("−9");
  await page.goto("/examples/pentagon");
  await expect(page.locator("#answer")).toContainText("0.447214");
  expect((await request.get("/examples/hexagon")).status()).toBe(404);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 390],
]) {
  test(`the gallery is accessible, ${colorScheme} at ${width} px`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await openGallery(page);
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await expect(page.locator("#gallery-open")).toBeFocused();
    await expect(page.locator(".actions > button:visible").last()).toBeInViewport({ ratio: 1 });
  });
}

test("/examples is a page, and Back returns to it from an example", async ({ page }) => {
  await page.goto("/examples");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Examples");
  await expect(page.locator(".gallery-card", { hasText: "Convexity lost" }).locator(".hull")).toHaveCount(6);
  await expectAccessible(page);
  await page.getByRole("link", { name: "A budget down a tree" }).click();
  await expect(page.locator("#headline")).toContainText("216");
  await page.goBack();
  await expect(page).toHaveURL("/examples");
  await page.goForward();
  await expect(page.locator("#headline")).toContainText("216");
});
