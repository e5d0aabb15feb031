import { readFileSync } from "node:fs";
import { casePath, editor, expect, expectAccessible, openWorkbench, test, upload, write } from "./support/page.js";

const PRODUCT = "maximize a*b\nsubject to\n  a + b = 6";
const textFile = (name, text, encoding) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text, encoding) });

test.beforeEach(({ page }) => openWorkbench(page));

test("the first screen is a solved example", async ({ page }) => {
  // The optimum is 5240/2019.
  await expect(page.locator("#headline")).toHaveText("The minimum is 2.59534");
  await expect(page.locator("#status")).toHaveText("Equal by theorem");
  await expect(page.locator("#values svg text")).toHaveText("DNN = CPP = QOP");
  await expect(page.locator('#graph .hull[data-phase="solved"]')).toHaveCount(4);
  await expect(page.locator("#graph .node.cut text")).toHaveText(["b", "p"]);
  await expect(editor(page)).toContainText("a + b + c = 2");
});

test("typing solves again", async ({ page }) => {
  await write(page, PRODUCT);
  await expect(page.locator("#headline")).toHaveText("The maximum is 9");
  await page.keyboard.type("0");
  await expect(page.locator("#headline")).toHaveText("The maximum is 900");
  await expect(page.locator("#point dd")).toHaveText(["30", "30"]);
});

test("an error is marked in place, keeps the text and hides the old answer", async ({ page }) => {
  await write(page, "minimize a\nsubject to\n  a + $ = 1");
  await expect(page.locator(".message.error")).toContainText("Line 3, column 7");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("$");
  await expect(page.locator(".numberline")).toBeHidden();
  await page.locator(".message.error").click();
  await page.keyboard.press("Delete");
  await page.keyboard.type("b");
  await expect(page.locator("#headline")).toHaveText("The minimum is 0");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("a clique is marked in every view, and opens to its checklist", async ({ page }) => {
  const row = page.getByRole("button", { name: "{b, u, v}" });
  await row.hover();
  await expect(page.locator("#graph .hull.is-hover title")).toHaveText("{b, u, v}");
  await expect(page.locator(".cm-clique", { hasText: "u" }).first()).toBeVisible();
  await row.click();
  await expect(page.locator(".clique-detail")).toContainText("Small gives cpp = dnn");
  await page.getByRole("button", { name: "Clique tree" }).click();
  await expect(page.locator("#tree .is-selected .card-name")).toHaveText("{b, u, v}");
});

test("an uploaded file of 200 cliques is solved, and Undo brings the old text back", async ({ page }) => {
  await upload(page, casePath("mixed-tree-200-1.json"));
  await expect(page.locator('#graph .hull[data-phase="solved"]')).toHaveCount(200);
  await expect(page.locator("#status")).toHaveText("Equal by theorem");
  await editor(page).press("ControlOrMeta+z");
  await expect(page.locator("#headline")).toHaveText("The minimum is 2.59534");
});

test("a file may be UTF-16 or dropped, and a binary one is refused", async ({ page }) => {
  await upload(page, textFile("wide.qop", `\ufeff${PRODUCT}`, "utf16le"));
  await expect(page.locator("#headline")).toHaveText("The maximum is 9");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "dropped.qop"));
    return transfer;
  }, `${PRODUCT}0`);
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(page.locator("#headline")).toHaveText("The maximum is 900");
  await upload(page, textFile("packed.zip", "PK\0\0"));
  await expect(page.locator(".message.error")).toContainText("not a text file");
  await expect(editor(page)).toContainText("a + b = 60");
});

test("another format may be pasted over the text", async ({ page }) => {
  await write(page, readFileSync(casePath("infeasible-root.json"), "utf8"));
  await expect(page.locator("#headline")).toHaveText("No point is feasible");
  await expect(page.locator('[data-cone="qop"] .amount')).toHaveText("+∞");
});

test("a shared link reopens in a clean profile, also embedded", async ({ page, browser }) => {
  await write(page, PRODUCT);
  await page.getByRole("button", { name: "Share" }).click();
  const field = page.getByRole("textbox", { name: "Link", exact: true });
  await expect(field).toHaveValue(/\/i\/\S+$/);
  const link = await field.inputValue();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: "Copy", exact: true }).click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(link);

  const other = await browser.newPage();
  await other.goto(link);
  await expect(other.locator("#headline")).toHaveText("The maximum is 9");
  await expect(editor(other)).toContainText("a + b = 6");
  await other.goto(link.replace("/i/", "/embed/"));
  await expect(other.locator("#headline")).toHaveText("The maximum is 9");
  await expect(editor(other)).toHaveCount(0);
  await other.close();
});

test("a hostile name stays text", async ({ page }) => {
  const name = "<img src=x onerror=alert(1)>";
  const problem = { version: 1, name, n: 2, labels: ["1", name], objective: [[2, 2, 1]] };
  await upload(page, textFile(`${name}.json`, JSON.stringify(problem)));
  await expect(page.locator("#filename")).toHaveText(`${name}.json`);
  await expect(page.locator('#graph [data-node="2"] title')).toHaveText(name);
  await expect(page.locator(".clique-name", { hasText: name })).toHaveCount(1);
  await expect(page.locator("main img")).toHaveCount(0);
});

test("a lost connection is told, and the solve can be tried again", async ({ page }) => {
  let down = true;
  await page.routeWebSocket(/\/ws\/solve/, (socket) => (down ? socket.close() : socket.connectToServer()));
  await page.reload();
  await expect(page.locator("#verdict")).toContainText("connection");
  down = false;
  await page.getByRole("button", { name: "Solve again" }).click();
  await expect(page.locator("#headline")).toHaveText("The minimum is 2.59534");
});

test("both themes are accessible, and the choice survives a reload", async ({ page }) => {
  await page.getByRole("button", { name: "{b, u, v}" }).click();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Dark theme" }).click();
  await openWorkbench(page);
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await page.getByRole("button", { name: "{b, u, v}" }).click();
  await expectAccessible(page);
});

test("a phone needs no sideways scrolling", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(page.locator("#pinned-headline")).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("the editor has its styles under the content security policy", async ({ page }) => {
  await write(page, "minimize a + $");
  await expect(page.locator(".cm-lintRange-error")).toHaveCSS("text-decoration-style", "wavy");
});

test("the first load is under 300 kB", async ({ page }) => {
  await expect(editor(page)).toBeVisible();
  const sizes = await page.evaluate(() => performance.getEntries().map((entry) => entry.encodedBodySize ?? 0));
  const total = sizes.reduce((sum, size) => sum + size);
  expect(total).toBeGreaterThan(50_000);
  expect(total).toBeLessThan(300_000);
});
