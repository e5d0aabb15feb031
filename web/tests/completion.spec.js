import { editor, expect, expectAccessible, openWorkbench, test, write } from "./support/page.js";
import { PHONE, settled } from "./support/sketching.js";

// The optimum is a = 2, b = 3, c = 4, on the path 1 - a - b - c.
const PATH = "minimize (a - 2)^2 + (2 b - 3 a)^2 + (3 c - 4 b)^2";
const RING = "minimize a*b + b*c + c*d + d*a + a";
const DIAMOND = "minimize a*b + a*c + b*c + a*d + b*d + a";
const FIVE = "minimize (a + b + c + d + e)^2 + a + e*f + f^2";

const press = (page, name) => page.locator("#stage").getByRole("button", { name, exact: true }).click();
const verdict = (page) => page.locator("#completion-verdict");
const entry = (page, name) => page.getByRole("textbox", { name: `Entry ${name}`, exact: true });
const ready = (page) => expect(page.locator("#completion")).toHaveAttribute("aria-busy", "false");
const rows = (table) =>
  table
    .locator("tbody tr")
    .evaluateAll((all) => all.map((row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent)));
const numbers = async (table) =>
  (await rows(table)).map((row) => row.map((text) => Number(text.replace("−", "-").replace("≈", ""))));

async function pose(page, text) {
  await openWorkbench(page);
  await write(page, text);
  await settled(page);
  await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
}

test("the solution is filled in clique by clique, by keyboard", async ({ page }) => {
  await pose(page, PATH);
  await press(page, "Completion");
  await ready(page);
  const matrix = page.locator("#completion-matrix");
  const x = [1, 2, 3, 4];
  const [X, B] = [await numbers(matrix), await numbers(page.getByRole("group", { name: "The factor B" }))];
  for (const i of x.keys()) {
    for (const j of x.keys()) {
      expect(X[i][j]).toBeCloseTo(x[i] * x[j], 1);
      expect(B[i].reduce((sum, value, k) => sum + value * B[j][k], 0)).toBeCloseTo(x[i] * x[j], 1);
    }
  }
  await expect(page.locator(".spectrum circle")).toHaveCount(4);
  await expectAccessible(page);

  const solverStep = await page.locator("#step-count").textContent();
  await page.keyboard.press("<");
  for (const open of [6, 6, 4, 0]) {
    await expect(matrix.locator(".is-open")).toHaveCount(open);
    if (open) await page.keyboard.press(".");
  }
  await expect(page.locator("#completion-formula")).toContainText("Xa,c=Xa,b·Xb,cXb,b");
  await matrix.locator("tbody tr").first().locator("td").last().click();
  await expect(page.locator("#completion-formula")).toContainText("X1,c=X1,b·Xb,cXb,b");
  await expect(page.locator("#step-count")).toHaveText(solverStep);
  await page.keyboard.press("k");
  await expect(page.locator("#completion-count")).toHaveText("Complete");
  await expect(page.locator("#completion-play")).toHaveText("Play");
});

test("a typed matrix is completed or refused, and drafts and links keep it", async ({ page, browser }) => {
  await pose(page, "minimize a + a*b");
  await press(page, "Completion");
  await press(page, "Your own");
  await entry(page, "1, 1").focus();
  for (const value of ["1", "1/2", "3", "0,5", "2"]) {
    await page.keyboard.type(value);
    await page.keyboard.press("Enter");
  }
  const filled = (on) => on.locator("#completion-matrix .is-filled").first();
  await expect(filled(page)).toHaveText("1/12");

  await entry(page, "a, b").fill("5");
  await expect(page.locator("#completion-matrix .is-wrong")).toHaveCount(4);
  await expect(verdict(page)).toContainText("{a, b}");
  await expect(page.locator("#completion-graph .hull.is-wrong")).toHaveCount(1);
  await expect(entry(page, "a, b")).toBeFocused();
  await expectAccessible(page);
  await entry(page, "a, b").fill("");
  await expect(entry(page, "a, b")).toHaveAttribute("aria-invalid", "true");
  await entry(page, "a, b").fill("2");
  await expect(filled(page)).toHaveText("1/3");

  await page.reload();
  await expect(filled(page)).toHaveText("1/3");
  await page.locator("#share").click();
  await expect(page.locator("#share-link")).toHaveValue(/^http/);
  const other = await browser.newPage();
  await other.goto(await page.locator("#share-link").inputValue());
  await expect(filled(other)).toHaveText("1/3");
  await entry(other, "a, b").fill("<b>");
  await expect(entry(other, "a, b")).toHaveAttribute("aria-invalid", "true");
  await expect(verdict(other)).toContainText("<b>");
  await other.close();
});

test("a clique of five nodes opens a gap, which survives a reload and can be undone", async ({ page }) => {
  await pose(page, FIVE);
  const open = async () => {
    await page.getByRole("button", { name: "{a, b, c, d, e}" }).click();
    await press(page, "Open a gap");
    await ready(page);
  };
  const table = (name) => page.getByRole("group", { name });
  await open();
  await expect(table("The copositive matrix M").locator(".is-negative")).toHaveCount(10);
  await expect(page.locator("#cliques .clique-flag:visible").first()).toBeVisible();
  await expectAccessible(page);
  await press(page, "Undo");
  await expect(editor(page)).toHaveText(FIVE);
  await expect(table("The copositive matrix M")).toHaveCount(0);

  await ready(page);
  await page.keyboard.press("Escape");
  await open();
  await expect(table("The DNN matrix X")).toBeVisible();
  await page.reload();
  await expect(table("The DNN matrix X")).toBeVisible();
});

test("a large matrix is fetched as it scrolls", async ({ page }) => {
  const terms = Array.from({ length: 249 }, (_, k) => `(x${k + 2} - x${k + 1})^2`);
  await pose(page, `minimize (x1 - 2)^2\n + ${terms.join("\n + ")}`);
  await press(page, "Completion");
  await ready(page);
  const matrix = page.locator("#completion-matrix");
  await matrix.evaluate((box) => box.scrollTo(box.scrollWidth, 0));
  await expect(matrix.locator("thead th").last()).toHaveText("x250");
  await expect(matrix.locator(".is-open")).toHaveCount(0);
  const shown = await numbers(matrix);
  expect(shown.flat().length).toBeLessThan(400);
  expect(shown[0].at(-1)).toBeCloseTo(2, 1);
  await matrix.evaluate((box) => box.scrollTo(0, box.scrollHeight));
  await expect(matrix.locator("tbody th").last()).toHaveText("x250");

  // The steps go on beyond the first window.
  await page.keyboard.press("<");
  await expect(matrix.locator("tbody th").first()).toHaveText("1");
  await expect(matrix.locator(".is-given").first()).toHaveText("1");
  const scrubber = page.getByRole("slider", { name: "Position" });
  await scrubber.fill("63");
  await expect(page.locator("#completion-count")).toHaveText("63 of 250");
  await expect(scrubber).not.toHaveValue("63");
  await press(page, "Next");
  await expect(page.locator("#completion-count")).toHaveText("64 of 250");
});

test.describe("on a dark phone", () => {
  test.use({ ...PHONE, colorScheme: "dark", reducedMotion: "reduce" });

  for (const [name, text, clash] of [
    ["ring", RING, "0 ≠ 1"],
    ["diamond", DIAMOND, "−1 < 0"],
  ]) {
    test(`one tap shows why a ${name} has no completion`, async ({ page }) => {
      await pose(page, text);
      const why = await page.locator("#sketch-counterexample").boundingBox();
      expect(why.x + why.width).toBeLessThanOrEqual(390);
      await press(page, "Why?");
      await ready(page);
      await expect(page.locator("#completion")).toBeFocused();
      await expect(page.locator("#completion-graph .value.is-wrong")).toHaveText(clash);
      const reasons = await page.locator("#completion-details li").allTextContents();
      await press(page, "Next");
      await expect(page.locator("#completion-sentence")).toHaveText(reasons[1]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
      await expectAccessible(page);
      await press(page, "Edit this matrix");
      await expect(page.getByRole("heading", { name: "Why not" })).toBeVisible();
    });
  }
});
