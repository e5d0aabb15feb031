// What the page says beside an answer agrees with that answer, and belongs to the problem in the editor.
import { answered, expect, openWorkbench, paste, test, upload } from "./support/page.js";

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const CHAIN = (weight) =>
  `minimize sum(t in 1..5) (x[t] - t)^2 + ${weight}*sum(t in 1..4) (x[t+1]-x[t])^2\n0 <= x[t] <= 4 for t in 1..5`;

async function solve(page, text) {
  await openWorkbench(page);
  await paste(page, text);
  await answered(page);
}

async function stepTo(page, count) {
  await page.locator("#step-first").focus();
  for (const key of ["<", ...".".repeat(count)]) await page.keyboard.press(key);
}

test("the top bag's number and the objective's constant make the headline", async ({ page }) => {
  const sum = "−51.9412 and the objective’s constant 55 make 3.05882.";
  await solve(page, CHAIN(1));
  await expect(page.locator("#headline")).toHaveText("The minimum is 3.05882");
  await page.locator("#present").click();
  await expect(page.locator("#caption")).toContainText(sum);
  await stepTo(page, 4);
  await expect(page.locator("#caption")).toContainText("without any constant term");
  await expect(page.locator("#caption")).toContainText(sum);
});

test("a variable that is kept nonnegative is named wherever the headline stands", async ({ page }) => {
  await solve(page, "minimize (x+2)^2 + (y-1)^2\nx^2 <= 9\nx + y <= 5");
  await expect(page.locator(".signs-caution")).toContainText("Line 2 allows x below 0");
  await page.locator("#present").click();
  await expect(page.locator("#slide-signs")).toBeVisible();
  await expect(page.locator("#slide-signs")).toHaveText("with x kept ≥ 0 by default");
  await page.getByRole("button", { name: "Stop presenting" }).click();
  await page.waitForFunction(() => !document.fullscreenElement);
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(page.locator("#pinned-signs")).toBeVisible();
  await paste(page, "minimize (x+2)^2\nfree x");
  await expect(page.locator("#pinned-signs")).toBeHidden();
});

test("a file that is not algebra takes the last reading away", async ({ page }) => {
  await openWorkbench(page);
  for (const other of [file("q.csv", "1,2\n2,1\n"), file("note.txt", "Dear all, see you on Monday!\n")]) {
    await upload(page, file("own.qop", "minimize x^2 - x\n"));
    await answered(page);
    await expect(page.locator("#typeset")).toBeVisible();
    await upload(page, other);
    await expect(page.locator("#answer")).toHaveAttribute("data-phase", "failed");
    await expect(page.locator("#typeset")).toBeHidden();
  }
});

test("variables that are named by numbers do not read as numbers", async ({ page }) => {
  await openWorkbench(page);
  await upload(page, file("ring.txt", "1 2\n2 3\n3 4\n4 5\n5 1\n"));
  await page.locator('[data-problem="max-cut"]').click();
  await expect(page.locator("#headline")).toHaveText("The maximum cut has 4 edges");
  await expect(page.locator("#pose-graph-title")).toHaveText("A graph, and the problem posed on it");
  await expect(page.locator(".proof-form")).toContainText("x₁·x₂");
  const flags = page.locator("#cliques .clique-flag:visible");
  const lefts = await flags.evaluateAll((all) => all.map((flag) => Math.round(flag.getBoundingClientRect().left)));
  expect(new Set(lefts).size).toBe(1);
  await stepTo(page, 1);
  await expect(page.locator("#caption")).toContainText(/At the chosen x[₁-₅]\s=/);
  await stepTo(page, 5);
  await expect(page.locator("#caption")).toContainText(/With x[₁-₅] = \d, x[₁-₅] = \d from above.* chooses x[₁-₅] =/);
});

test("missing edges at a slack are not offered", async ({ page }) => {
  await solve(page, "minimize (x+2)^2 + (y+1)^2 + x*y\n-3 <= x <= 1\ny <= 4\nfree x");
  await expect(page.locator("#sketch-class")).toContainText(/Chordal only|Not chordal/);
  await expect(page.locator("#sketch-extend")).toBeHidden();
});

test("a reply of the sketch goes with the next edit", async ({ page }) => {
  await solve(page, "minimize x^2 - x");
  await page.getByRole("button", { name: /^Node 1, joined/ }).focus();
  await page.keyboard.press("Delete");
  await expect(page.locator("#sketch-note")).toContainText("Node 1 is the constant");
  await paste(page, "minimize y^2 - y");
  await expect(page.locator("#sketch-note")).toHaveText("");
});

test("a strip of a sweep does not repeat the end of the axis", async ({ page }) => {
  await solve(page, `param a = 0 in [0, 4] step 0.5\n${CHAIN("a")}`);
  await page.locator('[data-view="sweep"]').click();
  await expect(page.locator("#caption")).toContainText("stops holding at a ≈ 0.", { timeout: 60_000 });
  await expect(page.locator('[data-view-panel="sweep"] .backing')).toHaveCount(0);
});
