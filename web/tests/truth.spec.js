// The page solves what the user gave it, and says what is so.
import { sizeWarning } from "../src/share/tex.ts";
import { answered, editor, expect, expectAccessible, openWorkbench, test, upload, write } from "./support/page.js";
import { mouse, places, settled } from "./support/sketching.js";

const headline = (page) => page.locator("#headline");
const lines = (page) => page.locator(".cm-line").allTextContents();
const colours = (page) =>
  page.locator("#graph .hull").evaluateAll((hulls) => hulls.map((hull) => `${hull.textContent} ${hull.classList[1]}`));

async function solve(page, text) {
  await openWorkbench(page);
  await write(page, text);
  await answered(page);
}

test("completing a graph keeps its value", async ({ page }) => {
  await page.goto("/examples/cycle");
  await page.getByRole("button", { name: "Add 2 missing edges" }).click();
  await expect(page.locator("#sketch-class")).toHaveText("Block-clique");
  await answered(page);
  await expect(headline(page)).toHaveText("The minimum is −1");
});

test("attaching a clique keeps the colours and the text of the others", async ({ page }) => {
  await openWorkbench(page);
  await settled(page);
  const [painted, written, { a }] = [await colours(page), await lines(page), await places(page)];
  await mouse(page).press("Attach a clique");
  await mouse(page).drag(a, { x: a.x - 130, y: a.y - 30 });
  await expect(page.locator("#graph .hull")).toHaveCount(5);
  expect(await colours(page)).toEqual(expect.arrayContaining(painted));
  expect(new Set((await colours(page)).map((each) => each.slice(-2))).size).toBe(5);
  expect((await lines(page)).filter((line) => !/\bd\b/.test(line))).toEqual(written);
});

test("a double click on an edge adds nothing, and a new edge that closes a cycle leaves the constant in sight", async ({
  page,
}) => {
  await openWorkbench(page);
  await settled(page);
  const [written, { a, u, v }] = [await lines(page), await places(page)];
  for (const tool of ["Move", "Draw nodes and edges"]) {
    await page.locator("#stage").getByRole("button", { name: tool }).click();
    await page.mouse.dblclick((u.x + v.x) / 2, (u.y + v.y) / 2);
    await settled(page);
    expect(await lines(page)).toEqual(written);
  }
  await mouse(page).drag(a, u);
  await expect(page.locator("#sketch-class")).toContainText(/cycle|diamond/);
  await expect(page.locator("#graph .node.constant")).toHaveCount(1);
});

test("a clique's value is shown with the constant that it leaves out", async ({ page }) => {
  await solve(page, "min (x-1)^2 + (y-2)^2\nx + y = 2");
  await expect(page.locator("#graph .eta")).toHaveText("−4.5 + 5 = 0.5");
  await write(page, "max 3 + 2x - x^2");
  await expect(page.locator("#graph .eta")).toHaveText("η = −1");
  await expect(page.locator("#legend-account")).toHaveText(/value 4 is minus .* −1, plus .* 3\.$/);
});

test("a value that cannot be told from 0 is about 0", async ({ page }) => {
  await solve(page, "min x\nx*y >= 1");
  await expect(headline(page)).toHaveText(/about 0$/);
});

test("the pentagon shows its ring, and calls nothing proved that was only computed", async ({ page }) => {
  await page.goto("/examples/pentagon");
  await answered(page);
  await expect(page.locator("#graph .eta")).toHaveText("DNN 0.4472");
  await expect(page.locator("#graph .edges.aggregated")).toHaveAttribute("d", /^(M[^M]+){5}$/);
  await expect(page.locator("#graph .edges.correlative")).toHaveAttribute("d", /^(M[^M]+){10}$/);
  await expect(page.locator("#legend li:visible")).toContainText(["in one term", "in one constraint"]);
  for (const part of ["#status", "#words", "#point", "#values", "#why", "#how"])
    await expect(page.locator(part)).not.toContainText(/proved|verified/i);
});

test("a term of a quadratic constraint is a solid edge", async ({ page }) => {
  await page.goto("/examples/two-sparsities");
  await expect(page.locator("#graph .edges.aggregated")).toHaveAttribute("d", /^(M[^M]+){2}$/);
  await expect(page.locator("#graph .edges.correlative")).toHaveAttribute("d", /^M[^M]+$/);
});

test("a TikZ picture that pdflatex cannot hold comes with a warning", () => {
  const picture = (paths) => "\\path[draw] (0,0) -- (1,1);\n".repeat(paths);
  expect(sizeWarning(picture(500))).toBe("");
  expect(sizeWarning(picture(30_000))).toContain("too large for pdflatex");
});

test("the default sign stands beside the answer, and one click frees a variable with a negative bound", async ({
  page,
}) => {
  await solve(page, "min (x+1)^2");
  await expect(headline(page)).toHaveText("The minimum is 1");
  await expect(page.locator("#signs")).toContainText("x ≥ 0");
  await write(page, "min (x+1)^2 + y\nx >= -5");
  await expect(page.locator(".signs-caution")).toContainText("Line 2 allows x below 0, which has no effect");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Make x free" }).click();
  await expect(headline(page)).toHaveText("The minimum is 0");
  await expect(editor(page)).toContainText("free x");
  await expect(page.locator("#signs")).toHaveText(/^with y ≥ 0/);
});

test("a graph can be posed as a maximum cut", async ({ page }) => {
  await openWorkbench(page);
  await upload(page, {
    name: "ring.dot",
    mimeType: "text/plain",
    buffer: Buffer.from("graph { a -- b -- c -- d -- e -- a }"),
  });
  await page.getByRole("button", { name: "Maximum cut", exact: true }).click();
  await expect(headline(page)).toHaveText("The maximum cut has 4 edges");
});
