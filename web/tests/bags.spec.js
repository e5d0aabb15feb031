import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import {
  answered,
  editor,
  expect,
  expectAccessible,
  openWorkbench,
  paste,
  test,
  upload,
  write,
} from "./support/page.js";
import { mouse, newSketch, PHONE, places, settled } from "./support/sketching.js";

const hulls = (page) => page.locator("#graph .hull");
const message = (page) => page.locator("#step-figure .bag-message");
const caption = (page) => page.locator("#caption");

async function openExample(page, slug) {
  await page.goto(`/examples/${slug}`);
  await answered(page);
}

/** Goes to the first step, and so many further. */
async function stepTo(page, count) {
  await page.locator("#step-first").focus();
  for (const key of ["<", ...".".repeat(count)]) await page.keyboard.press(key);
}

async function fillWith(page, kind) {
  await mouse(page).press("Fill with data");
  await page.getByLabel("Kind").selectOption({ label: kind });
  await mouse(page).press("Fill");
  await settled(page);
}

test("an ordinary model shows its variables, and the lifted graph is one click off", async ({ page }) => {
  await openExample(page, "battery");
  await expect(page.locator("#graph .node text")).toHaveText(["mon", "tue", "wed", "thu", "fri"]);
  await expect(hulls(page)).toHaveCount(4);
  await expect(page.locator("#graph .eta").last()).toHaveText("−24.5");
  await expect(page.locator("#sketch-class")).toHaveText("Block-clique");
  await page.getByRole("button", { name: "Lifted graph" }).click();
  await expect(hulls(page)).toHaveCount(1);
  await expect(page.locator("#graph .node.slack")).toHaveCount(5);
  await expect(page.locator("#lens-why")).toContainText("one block");
  await stepTo(page, 1);
  await expect(page.locator("#step h3")).toContainText("Clique {1,");
  await page.getByRole("button", { name: "Your variables" }).click();
  await page.getByRole("button", { name: "Clique tree" }).click();
  await expect(page.locator("#tree .card")).toHaveCount(4);
  await expect(page.locator("#tree .separator")).toHaveText(["thu", "wed", "tue"]);
});

test("a curve travels up and touches its parabola, and the point comes down", async ({ page }) => {
  await openExample(page, "battery");
  await stepTo(page, 1);
  // With thu = t, the best fri is min(2, (3 + t) / 2). At t = 2 the bag's terms are -6*2 - 2*2*2 + 2*4.
  await expect(message(page)).toHaveAttribute("data-meeting", "touch");
  await expect(message(page).locator('[data-key="cost"] dd')).toHaveText("−12");
  await expect(page.locator("#step tbody td")).toHaveText([
    "0 to 1",
    /−0.5\sthu² −\s3\sthu −\s4.5/,
    "1 to 2",
    /−4\sthu −\s4/,
  ]);
  await expect(page.locator("#graph .sparkline")).toHaveCount(1);
  await expectAccessible(page);
  await stepTo(page, 5);
  await expect(caption(page)).toContainText("mon = 1.5, tue = 2");
  await expect(page.locator("#graph .tag")).toHaveText(["1.5", "2"]);
});

test("the parabola is drawn under the curve where the gap opens, also when presenting", async ({ page }) => {
  await openExample(page, "curve-gap");
  await page.keyboard.press("p");
  for (let i = 0; i < 2; i++) await page.keyboard.press("PageDown");
  await expect(message(page)).toBeVisible();
  await expect(message(page)).toContainText("a gap opens here");
  const height = (name) =>
    message(page)
      .locator(name)
      .evaluate((dot) => dot.cy.baseVal.value);
  expect(await height(".message-relaxed")).toBeGreaterThan((await height(".message-value")) + 7);
});

test("a maximisation's table is in the user's sense", async ({ page }) => {
  await openExample(page, "max-cut");
  await expect(page.locator("#graph .eta").last()).toHaveText("5");
  await stepTo(page, 1);
  // The triangle cuts two edges whatever d is, and leaves its 2 d² to the bag above.
  await expect(page.locator("#step tbody td")).toHaveText(["0", "2", "2.25", "1", "0", "0.25"]);
  await expect(caption(page)).toContainText("0.25 above");
});

test("an embed opens at a bag's step, and a link to a lifted clique opens the lifted graph", async ({ page }) => {
  await openExample(page, "battery");
  await stepTo(page, 2);
  await page.getByRole("button", { name: "Share", exact: true }).click();
  await expect(page.locator("#share-link")).toHaveValue(/\?s=/);
  const frame = await page.locator("#share-dialog input").nth(1).inputValue();
  await page.goto(frame.match(/src="([^"]+)"/)[1]);
  await expect(message(page)).toContainText("{wed, thu} passes up");

  const state = { version: 1, selection: ["1", "a", "b", "c", "d", "f"] };
  const work = { filename: "old.qop", text: "min a + a*b + b*c + c*d + d*f + f", state };
  await page.goto(`/#z=${gzipSync(JSON.stringify(work)).toString("base64url")}`);
  await expect(page.locator("#graph .hull.is-selected")).toHaveCount(1);
  await expect(page.getByRole("button", { name: "Lifted graph" })).toHaveAttribute("aria-pressed", "true");
});

test("the kept page steps through the curves", async ({ page }, info) => {
  await openExample(page, "battery");
  await stepTo(page, 2);
  await page.getByRole("button", { name: "Export", exact: true }).click();
  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: /HTML|page to keep/i }).click();
  await (await saved).saveAs(info.outputPath("kept.html"));
  const kept = await page.context().newPage();
  await kept.goto(pathToFileURL(info.outputPath("kept.html")).href);
  await expect(message(kept)).toContainText("{wed, thu} passes up");
  await kept.keyboard.press(".");
  await expect(message(kept)).toContainText("{tue, wed} passes up");
});

test("a sketch with a bound on every variable is edited, and plays bag by bag", async ({ page }) => {
  await openWorkbench(page);
  await newSketch(page, mouse(page));
  await page.locator("#graph .handle").focus();
  for (const key of "43") {
    await page.keyboard.press(key);
    await settled(page);
  }
  await fillWith(page, "Between 0 and 1");
  await expect(editor(page)).toContainText("0 <= a <= 1");
  await expect(page.locator("#graph .node.constant, #graph .node.slack")).toHaveCount(0);
  await expect(hulls(page)).toHaveCount(2);
  await page.locator("#graph .handle").focus();
  await page.keyboard.press("3");
  await expect(hulls(page)).toHaveCount(3);
  await settled(page);
  await stepTo(page, 2);
  await expect(page.locator('#graph .hull[data-phase="solved"]')).toHaveCount(2);
  await expect(message(page).locator(".message-plot")).toBeVisible();
  await fillWith(page, "Binary");
  await stepTo(page, 1);
  await expect(caption(page)).toContainText("as a table");
});

test("a stable set and a cut on a block graph show their tree", async ({ page }) => {
  await openWorkbench(page);
  const edges = ["1 2", "1 3", "2 3", "3 4", "3 5", "4 5", "5 6", "5 7", "6 7"];
  const buffer = Buffer.from(`p edge 7 9\n${edges.map((edge) => `e ${edge}\n`).join("")}`);
  await upload(page, { name: "blocks.col", mimeType: "text/plain", buffer });
  for (const [problem, value] of [
    ["stable-set", "3"],
    ["max-cut", "6"],
  ]) {
    await page.locator(`[data-problem="${problem}"]`).click();
    await expect(page.locator("#headline")).toContainText(value);
    await page.getByRole("button", { name: "Clique tree" }).click();
    await expect(page.locator("#tree .card")).toHaveCount(3);
  }
});

test("a long chain is folded, and a selected bag fetches its curve", async ({ page }) => {
  await openWorkbench(page);
  await paste(page, "min sum(i in 1..70) (x[i]^2 - 3 x[i]*x[i+1] + x[i+1]^2 + 0.25 x[i])\nx[i] <= 1 for i in 1..71");
  await answered(page);
  await page.getByRole("button", { name: "Clique tree" }).click();
  await expect(page.locator("#tree .fold")).toContainText(/\d+ bags/);
  await page.locator("#cliques li button").nth(3).click();
  await expect(message(page).locator(".message-plot")).toBeVisible();
});

test("an edit asks before it writes out a text's sums", async ({ page: watched }) => {
  // The refusal is a 400, which the browser logs, so this page is not the watched one.
  const page = await watched.context().newPage();
  await openWorkbench(page);
  await write(page, "min sum(i in 1..2) (x[i]^2 - x[i])");
  await answered(page);
  await page.locator("#graph .handle").focus();
  page.once("dialog", (dialog) => dialog.dismiss());
  await page.keyboard.press("n");
  await expect(page.locator("#sketch-note")).toContainText("term by term");
  await expect(editor(page)).toContainText("sum(");
  page.once("dialog", (dialog) => dialog.accept());
  await page.keyboard.press("n");
  await expect(editor(page)).not.toContainText("sum(");
});

test("the eraser takes an edge with the coefficient 0", async ({ page }) => {
  await openWorkbench(page);
  await write(page, "min a + c + a*b + b*c + 0 a*c");
  await answered(page);
  await settled(page);
  await mouse(page).press("Erase");
  const { a, c } = await places(page);
  await page.mouse.click(0.7 * a.x + 0.3 * c.x, 0.7 * a.y + 0.3 * c.y);
  await expect(editor(page)).not.toContainText("a*c");
});

test("Learn steps through the battery's curves", async ({ page }) => {
  await page.goto("/learn");
  const figure = page.locator("#figure-battery");
  await figure.scrollIntoViewIfNeeded();
  await expect(figure).toContainText("They touch.");
  await figure.getByRole("button", { name: "Next step" }).click();
  await expect(figure.getByRole("status")).toContainText("as a curve in wed");
});

test.describe("on a phone", () => {
  test.use(PHONE);
  test("the curve and the graph are both in sight", async ({ page }) => {
    await openExample(page, "curve-gap");
    await stepTo(page, 1);
    await expect(message(page)).toBeInViewport({ ratio: 0.99 });
    await expect(hulls(page).first()).toBeInViewport();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});
