import { readFileSync } from "node:fs";
import { answered, editor, expect, expectAccessible, openWorkbench, test, write } from "./support/page.js";

const CHAIN = "minimize a^2 - 2a + b^2 - a*b + c^2 - b*c";
const button = (page, name) => page.getByRole("button", { name, exact: true });
const note = (page) => page.locator("#library-note");

async function openLibrary(page) {
  await button(page, "My problems").click();
  await expect(page.locator("#library")).toBeVisible();
}

async function keepAs(page, name) {
  await openLibrary(page);
  await page.getByLabel("Name for the open problem").click();
  await page.keyboard.type(name);
  await page.keyboard.press("Enter");
}

const importText = (page, text) =>
  page.locator("#library-file").setInputFiles({ name: "mine.json", mimeType: "text/plain", buffer: Buffer.from(text) });

test("a problem is named, pictured, renamed, deleted and brought back", async ({ page }) => {
  await openWorkbench(page);
  await write(page, CHAIN);
  await answered(page);
  await keepAs(page, "<b>Chain</b>");
  await expect(page.locator(".draft strong")).toHaveText(["<b>Chain</b>"]);
  await expect(page.locator(".draft .hull")).toHaveCount(3);
  await expectAccessible(page);
  await button(page, "Rename <b>Chain</b>").click();
  await page.keyboard.type("Lecture 3");
  await page.keyboard.press("Enter");
  await button(page, "Delete Lecture 3").click();
  await expect(page.locator(".draft")).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(page.locator(".draft strong")).toHaveText(["Lecture 3"]);
  await page.keyboard.press("Escape");

  await editor(page).press("End");
  await page.keyboard.type(" + 1");
  await openLibrary(page);
  await expect(page.locator(".draft")).toHaveText([/Lecture 3.*b\*c \+ 1/]);
});

test("an example can be kept under a name, and later edits go to it", async ({ page }) => {
  await page.goto("/examples/pentagon");
  await answered(page);
  await keepAs(page, "Ring");
  await page.keyboard.press("Escape");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("# mine");
  await openLibrary(page);
  await page.getByRole("searchbox", { name: "Search my problems" }).pressSequentially("# mine");
  await expect(page.locator(".draft strong")).toHaveText(["Ring"]);
});

test("drafts and links move to another browser, and a bad file loses nothing", async ({ page, browser }) => {
  await openWorkbench(page);
  await write(page, CHAIN);
  await button(page, "Share").click();
  await expect(page.locator("#share-link")).toHaveValue(/\/i\//);
  const link = await page.locator("#share-link").inputValue();
  await page.keyboard.press("Escape");
  await keepAs(page, "Chain");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export all").click()]);
  const archive = readFileSync(await download.path(), "utf8");

  const other = await browser.newPage();
  await openWorkbench(other);
  await openLibrary(other);
  await importText(other, archive);
  await expect(note(other)).toHaveText("Imported 1 problem and 1 link.");
  await expect(other.locator(".recent")).toHaveAttribute("href", link);
  await importText(other, archive.slice(0, 90));
  await expect(note(other)).toContainText("mine.json cannot be imported. It is not JSON");
  const { drafts, ...rest } = JSON.parse(archive);
  const changed = { ...drafts[0], text: "maximize 5 - b^2" };
  await importText(other, JSON.stringify({ ...rest, drafts: [drafts[0], changed, { text: 3 }], links: [null] }));
  await expect(note(other)).toHaveText("Imported 1 problem and 0 links. Here already: 1. Damaged and left out: 2.");
  await expect(other.locator(".draft")).toHaveCount(2);
  await other.locator(".draft", { hasText: "b*c" }).click();
  await expect(editor(other)).toHaveText(CHAIN);
  await other.goBack();
  await expect(other.locator("#headline")).toHaveText("The minimum is 2.59534");
  await other.close();
});
