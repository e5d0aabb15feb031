import { editor, expect, openWorkbench, test } from "./support/page.js";

async function typeOver(page, text) {
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(text);
}

test("the editor takes every printable key", async ({ page }) => {
  await openWorkbench(page);
  const printable = `#${String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i))}`;
  await typeOver(page, printable);
  await expect(editor(page)).toHaveText(printable);
});

test("a problem with decimals and inequalities is solved as it was typed", async ({ page }) => {
  await openWorkbench(page);
  await typeOver(page, "min 0.5x^2 - x\ns.t. x <= 3");
  await expect(page.locator("#answer")).toContainText(/minimum is [−-](0\.5|1\/2)/);
});
