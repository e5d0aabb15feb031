import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  answered,
  editor,
  expect,
  expectAccessible,
  openWorkbench,
  paste,
  showPane,
  test,
  write,
} from "./support/page.js";

// Convex, and without a gap, up to a = (√5 - 1)/2. The minimum is (1 + 2a)/5 up to there, and 1/2 from a = 1.
const RING = `# Größe ≥ 5
param a = 0.8 in [0, 1.5]
param n = 5
minimize sum(i in 1..n) (x[i]^2 + 2 a x[i] x[i mod n + 1])
subject to
sum(x) = 1
`;
const OPENS = /The gap opens at a\s≈\s0\.618\. The Convex rule stops holding at a\s≈\s0\.618/;

const textOf = async (page) => (await editor(page).locator(".cm-line").allTextContents()).join("\n");
const headline = (page) => page.locator("#headline");

async function sweep(page) {
  await openWorkbench(page);
  await paste(page, RING);
  await showPane(page, "Problem");
  await page.getByRole("button", { name: "Sweep a" }).click();
  await expect(page.locator("#caption")).toHaveText(OPENS, { timeout: 60_000 });
}

async function save(page, name) {
  await page.getByRole("button", { name: "Export", exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator(name).click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  await page.keyboard.press("Escape");
  return path;
}

test("a slider rewrites its own number, and the typeset problem follows", async ({ page }) => {
  await openWorkbench(page);
  await paste(page, RING);
  await expect(page.locator("#typeset munderover")).toHaveCount(1);
  await expect(page.locator("#typeset")).toContainText("x5≥0");
  await page.getByRole("slider", { name: "Parameter a" }).press("Home");
  await page.keyboard.press("ArrowRight");
  await page.getByRole("slider", { name: "Parameter n" }).press("ArrowRight");
  await expect.poll(() => textOf(page)).toBe(RING.replace("0.8", "0.01").replace("n = 5", "n = 6"));
  await expect(headline(page)).toHaveText("The minimum is 0.17");
  await expect(page.locator("#typeset")).toContainText("x6≥0");
  await expectAccessible(page);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => textOf(page)).toBe(RING.replace("0.8", "0.01"));
});

test("a slider finds its number inside a Markdown fence", async ({ page }) => {
  await openWorkbench(page);
  const fenced = `\`\`\`text\n${RING}\`\`\``;
  await paste(page, fenced);
  await page.getByRole("slider", { name: "Parameter a" }).press("End");
  await expect.poll(() => textOf(page)).toBe(fenced.replace("0.8", "1.5"));
});

test("a sweep is asked for once, opens points, and goes into links and exports", async ({ page, browser }) => {
  test.slow();
  let sweeps = 0;
  page.on("request", (request) => request.url().includes("/api/sweep") && sweeps++);
  await sweep(page);
  const plot = page.locator("#sweep");
  const { width } = await plot.boundingBox();
  await plot.click({ position: { x: width - 5, y: 60 } });
  await expect(headline(page)).toHaveText("The minimum is 0.5");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await expect(headline(page)).toHaveText("The minimum is 0.21");
  await expect(plot).toHaveAttribute("aria-valuetext", "a = 0.025, QOP 0.21, CPP 0.21, DNN 0.21");
  await expectAccessible(page);
  expect(sweeps).toBe(1);

  await answered(page);
  expect(readFileSync(await save(page, "#export-sweep"), "utf8")).toMatch(
    /^1\.5,optimal,0\.(5|49999).*,0\.44721\d+,gap,/m,
  );
  expect(readFileSync(await save(page, '#export-dialog button:has-text("SVG")'), "utf8")).toContain("gap opens");
  const kept = await (await browser.newContext({ offline: true })).newPage();
  await kept.goto(pathToFileURL(await save(page, "#export-page")).href);
  await expect(kept.locator("#caption")).toHaveText(OPENS);
  await expect(kept.locator("#typeset munderover")).toBeVisible();
  await kept.keyboard.press("p");
  await kept.keyboard.press("PageDown");
  await expect(kept.locator("#sweep-reading")).toContainText("a = 0.05QOP 0.22");
  await kept.close();

  await page.locator("#sweep-to").fill("0.5");
  await page.keyboard.press("Enter");
  await expect(page.locator("#caption")).toContainText("The three values agree at all");
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.locator("#share-link")).toHaveValue(/\/i\/\w+\?s=\w+$/);
  const link = await page.locator("#share-link").inputValue();
  for (const address of [link, link.replace("/i/", "/embed/")]) {
    await page.goto(address);
    await expect(plot).toHaveAttribute("aria-valuemax", "0.5");
  }
});

test("a point that cannot be solved is shown as unknown", async ({ page }) => {
  await openWorkbench(page);
  await paste(page, "param a = 1 in [-1, 1]\nminimize x/a\nsubject to\nx + y = 1");
  await page.getByRole("button", { name: "Sweep a" }).click();
  await expect(page.locator("#sweep")).toContainText("QOP unknown");
  await expect(page.locator("#sweep polyline.qop")).toHaveCount(2);
});

test("a sweep of a size finds the odd cycles", async ({ page }) => {
  await openWorkbench(page);
  await paste(page, RING.replace("0.8", "1").replace("n = 5", "n = 5 in 3..8"));
  await page.getByRole("button", { name: "Sweep n" }).click();
  await expect(page.locator("#caption")).toContainText("A gap was found at n = 5 and 7.");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true });
  test("a tap opens a point", async ({ page }) => {
    await sweep(page);
    await page.locator("#sweep").tap({ position: { x: 20, y: 100 } });
    await expect(headline(page)).toHaveText("The minimum is 0.2");
    await expectAccessible(page);
  });
});

test("completion takes Tab, and leaves every other key alone", async ({ page }) => {
  await openWorkbench(page);
  const offer = page.getByRole("listbox", { name: "Completions" });
  await write(page, "mini");
  await expect(offer).toContainText("minimize");
  await expectAccessible(page);
  await page.keyboard.press("Tab");
  await page.keyboard.type(" width + wi");
  await expect(offer).toContainText("width");
  await page.keyboard.press("Enter");
  await page.keyboard.type("su");
  await expect(offer).toContainText("subject to");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.type("(");
  await expect.poll(() => textOf(page)).toBe("mi(nimize width + wi\nsu");
});

test("every example of the syntax help is solved", async ({ page }) => {
  await openWorkbench(page);
  const values = { Term: "−1", Parameters: "0.75", Sums: "0.24", Vectors: "−0.777778", LaTeX: "0.545455" };
  for (const [topic, value] of Object.entries(values)) {
    await page.getByRole("button", { name: "Syntax" }).click();
    if (topic === "Term") await expectAccessible(page);
    await page.getByRole("button", { name: `Try it: ${topic}` }).click();
    await expect(headline(page)).toHaveText(new RegExp(`is ${value}$`));
    await expect(page.locator("#messages")).toBeEmpty();
  }
});
