import { answered, editor, expect, expectAccessible, openWorkbench, showPane, test, write } from "./support/page.js";

const CHAIN = "minimize a^2 + b^2 + a*b # top\n  + 2 b*c + c^2\nsubject to\n  a + b = 2";
const headline = (page) => page.locator("#headline");
const field = (page, name) => page.getByRole("spinbutton", { name, exact: true });

async function inspect(page, clique) {
  await openWorkbench(page);
  await write(page, CHAIN);
  await answered(page);
  await expect(headline(page)).toHaveText("The minimum is 3");
  await showPane(page, "Answer");
  await page.getByRole("button", { name: clique }).click();
}

test("numbers and constraints are edited in place", async ({ page }) => {
  await inspect(page, "{1, a, b}");
  await expect(field(page, "a in the objective")).toHaveValue("0");
  await field(page, "right side of constraint 1").fill("4");
  await page.keyboard.press("Enter");
  await expect(headline(page)).toHaveText("The minimum is 12");
  await expect(page.getByLabel("Text of constraint 1")).toHaveValue("a + b = 4");
  await expectAccessible(page);

  await page.getByLabel("New constraint").fill("a*b = 0");
  await page.keyboard.press("Enter");
  await expect(headline(page)).toHaveText("The minimum is 16");
  await page.getByLabel("Text of constraint 2").fill("a = 3 b");
  await page.keyboard.press("Enter");
  await expect(headline(page)).toHaveText("The minimum is 13");
  await expect(field(page, "b in constraint 2")).toHaveValue("-3");
  await page.getByRole("button", { name: "Remove constraint 2" }).dblclick();
  await expect(headline(page)).toHaveText("The minimum is 12");
  await expect(editor(page)).toContainText("a*b # top");
});

test("a slider stays under the pointer while its clique breaks up and returns", async ({ page }) => {
  await inspect(page, "{b, c}");
  const slider = page.getByRole("slider", { name: "Slide b·c in the objective" });
  const box = await slider.boundingBox();
  const moveTo = (value) =>
    page.mouse.move(box.x + box.width / 2 + (value / 20) * (box.width - 17.6), box.y + box.height / 2, { steps: 4 });
  await moveTo(2);
  await page.mouse.down();
  await moveTo(0);
  await expect(editor(page)).not.toContainText("b*c");
  await expect(page.getByRole("button", { name: "{c}" })).toBeVisible();
  expect(await slider.boundingBox()).toEqual(box);
  await moveTo(-2);
  // c = b leaves a^2 + a*b = 2a, which is 0 at a = 0.
  await expect(headline(page)).toHaveText("The minimum is 0");
  await page.mouse.up();
  await expect(editor(page)).toContainText("a*b # top  - 2 b*c + c^2");
  expect(await slider.boundingBox()).toEqual(box);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true });

  test("a button opens the coefficients as a sheet", async ({ page }) => {
    await inspect(page, "{1, a, b}");
    await page.getByRole("button", { name: "Edit coefficients" }).tap();
    const slider = page.getByRole("slider", { name: "Slide a² in the objective" });
    await expect(slider).toBeInViewport();
    await slider.tap();
    await expect(headline(page)).toHaveText("The minimum is 0");
    await page.getByRole("button", { name: "Close the coefficients" }).tap();
    await expect(slider).toBeHidden();
  });
});
