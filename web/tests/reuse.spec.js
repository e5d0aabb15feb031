import { sameButNumbers } from "../src/state/pace.ts";
import { expect, openWorkbench, test, upload } from "./support/page.js";

/** A star of arms of two cliques. Each arm costs 2, and the first costs 1 more than the number that ends line 1. */
function star(arms) {
  const indexes = [...Array(arms).keys()];
  const squares = indexes.map((i) => (i ? `+ p${i}^2 + q${i}^2` : "+ p0^2"));
  const rows = indexes.map((i) => `p${i}^2 = 1\nq${i} - p${i} = 0`);
  const text = `minimize q0^2 * 3\n${squares.join("\n")}\nsubject to\n${rows.join("\n")}`;
  return { name: "star.qop", mimeType: "text/plain", buffer: Buffer.from(text) };
}

async function openAtCoefficient(page, arms) {
  await openWorkbench(page);
  await upload(page, star(arms));
  await expect(page.locator("#headline")).toHaveText(`The minimum is ${2 * arms + 2}`);
  await expect(page.locator("#counts")).toContainText(`${2 * arms} cliques`);
  await page.locator(".cm-line").first().click();
  await page.keyboard.press("End");
}

test("a typed digit is solved without a pause, and only its path to the root is solved anew", async ({ page }) => {
  await page.clock.install();
  await openAtCoefficient(page, 40);
  // With the clock stopped, no typing pause can end.
  await page.clock.pauseAt(Date.now() + 600_000);
  const socket = page.waitForEvent("websocket");
  await page.keyboard.press("7");
  await socket;
  await page.clock.resume();
  await expect(page.locator("#headline")).toHaveText("The minimum is 116");
  await expect(page.locator(".facts div", { hasText: "Cliques solved anew" }).locator("dd")).toHaveText("2 of 80");
});

test("in a brief run the selected clique's working comes with the edit's own socket", async ({ page }) => {
  await openAtCoefficient(page, 30);
  await page.locator("#cliques button[data-clique]").first().click();
  await expect(page.locator(".clique-detail .rule").first()).toBeAttached();
  await page.locator(".cm-line").first().click();
  await page.keyboard.press("End");
  let sockets = 0;
  page.on("websocket", () => sockets++);
  await page.keyboard.press("1");
  await expect(page.locator("#headline")).toHaveText("The minimum is 90");
  await expect(page.locator(".clique-detail .rule").first()).toBeAttached();
  expect(sockets).toBe(1);
});

test("only a change of numbers skips the typing pause", () => {
  const text = "minimize 3 x1^2 + y\nsubject to\n x1 + 2 y = 1";
  const quick = (from, to) => sameButNumbers(text, text.replace(from, to));
  expect([quick("3", "3.25"), quick("3", ""), quick("= 1", "= 10"), quick("+ y", "+ 4 y")]).not.toContain(false);
  expect([quick("x1", "x12"), quick("= 1", "= "), quick("+ y", "+ y*"), quick("^2", "^")]).not.toContain(true);
});
