import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { editor, expect, expectAccessible, openWorkbench, test, upload, write } from "./support/page.js";

const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const headline = (page) => page.locator("#headline");

const LP = "Maximize\n obj: [ 2 x * y ] / 2\nSubject To\n c: x + y = 2\nEnd\n";
// A triangle with a tail, drawn with "tail" far to the right.
const PAW = `graph { ann [pos="0,0"]; bob [pos="0,2"]; cy [pos="2,1"]; tail [pos="6,1"];
  ann -- bob -- cy -- ann; cy -- tail }`;

test.beforeEach(({ page }) => openWorkbench(page));

test("a gzipped UTF-16 file opens, and one click makes it algebra", async ({ page }) => {
  await upload(page, file("model.lp.gz", gzipSync(Buffer.from(LP, "utf16le"))));
  await expect(headline(page)).toHaveText("The maximum is 1");
  await expect(page.locator("#format")).toHaveText("LP");
  await button(page, "To algebra").click();
  await expect(page.locator("#filename")).toHaveText("model.qop");
  await expect(button(page, "To algebra")).toBeHidden();
  await expect(editor(page)).toContainText("x*y");
  await expect(headline(page)).toHaveText("The maximum is 1");
});

test("a graph opens as it was drawn, and is posed in one click", async ({ page }) => {
  await upload(page, file("paw.dot", PAW));
  await expect(button(page, "Sketch")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator("#sketch-class")).toHaveText("Block-clique");
  const shape = () =>
    page.locator("#graph").evaluate((graph) => {
      const at = {};
      for (const label of graph.querySelectorAll("text")) {
        const { x, y, width } = label.getBoundingClientRect();
        at[label.textContent] = { x: x + width / 2, y };
      }
      return Math.round((at.tail?.x - at.cy?.x) / (at.ann?.y - at.bob?.y));
    });
  await expect.poll(shape).toBe(2);
  await button(page, "Maximum clique").click();
  await expect(headline(page)).toHaveText("The maximum clique has 3 nodes");
  await button(page, "Stable set").click();
  await expect(headline(page)).toHaveText("The maximum stable set has 2 nodes");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(headline(page)).toHaveText("The maximum clique has 3 nodes");
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(shape).toBe(2);
  await button(page, "Undo").click();
  await expect(page.locator("#filename")).toHaveText("four-cliques.qop");
  await expect(page.locator("#pose")).toBeHidden();
});

test("editing a graph's sketch makes it algebra", async ({ page }) => {
  await write(page, "p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n");
  await button(page, "Add 2 missing edges").click();
  await expect(editor(page)).toContainText("v1*v3");
  await expect(page.locator("#pose")).toBeHidden();
});

test("a pasted matrix asks for its set, which reloads and links keep", async ({ page, context }) => {
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "2\t0\n0\t6\n");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(headline(page)).toHaveText("What should be solved?");
  await expectAccessible(page);
  await button(page, "Simplex").click();
  await expect(headline(page)).toHaveText("The minimum is 1.5");
  await button(page, "Maximise").click();
  await button(page, "Box").click();
  await expect(headline(page)).toHaveText("The maximum is 8");
  await page.reload();
  await expect(headline(page)).toHaveText("The maximum is 8");
  await button(page, "Share").click();
  for (const field of ["#share-link", "#share-portable"]) {
    await expect(page.locator(field)).toHaveValue(/^http/);
    const other = await context.newPage();
    await other.goto(await page.locator(field).inputValue());
    await expect(headline(other)).toHaveText("The maximum is 8");
    await expect(button(other, "Box")).toHaveAttribute("aria-pressed", "true");
    await other.close();
  }
});

test("a warning names its line", async ({ page }) => {
  await upload(page, file("half.lp", LP.replace(" / 2", "")));
  await expect(page.locator(".message.warning")).toContainText("Line 2");
});

test("a long file is solved whole, and its start cannot be edited", async ({ page }) => {
  await upload(page, file("long.qop", `${"# a line of padding\n".repeat(150_000)}maximize 7 a\nsubject to a <= 1\n`));
  await expect(headline(page)).toHaveText("The maximum is 7");
  await expect(page.locator(".message.note")).toContainText("too long to edit");
  await expect(editor(page)).toHaveAttribute("aria-readonly", "true");
  await upload(page, file("short.lp", LP));
  await expect(editor(page)).not.toHaveAttribute("aria-readonly");
});

test("Export saves every format and the solution", async ({ page, request }) => {
  await upload(page, file("model.lp", LP));
  await expect(headline(page)).toHaveText("The maximum is 1");
  await button(page, "Export").click();
  const save = async (control) => {
    const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
    return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
  };
  const { formats } = await (await request.get("/api/formats")).json();
  for (const { name, title, extension } of formats.filter(({ writes }) => writes)) {
    const expected = await request.post(`/api/convert?filename=model.lp&to=${name}`, { data: LP });
    expect(await save(button(page, `${title} ${extension}`))).toEqual([`model${extension}`, await expected.text()]);
    // Chromium drops downloads that come faster than ten a second.
    await page.waitForTimeout(120);
  }
  const [name, table] = await save(page.locator("#export-csv"));
  expect(name).toBe("model-solution.csv");
  expect(Number(/variable,y,(.*)/.exec(table)[1])).toBeCloseTo(1, 3);
  expect(JSON.parse((await save(page.locator("#export-json")))[1]).objective).toBeCloseTo(1, 5);
  await expectAccessible(page);
});
