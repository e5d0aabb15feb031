import { answered, editor, expect, expectAccessible, openWorkbench, test, upload, write } from "./support/page.js";

const headline = (page) => page.locator("#headline");
const square = (n) => `minimize a^2 - ${2 * n}a`;

async function openExample(page, title) {
  await page.locator("#gallery-open").click();
  await page.locator(".gallery-card", { hasText: title }).click();
}

async function drafts(page) {
  await page.getByRole("button", { name: "My problems", exact: true }).click();
  return page.locator(".draft");
}

test("Back returns from an example or a file, with or without a reload", async ({ page }) => {
  await openWorkbench(page);
  await write(page, square(3));
  await openExample(page, "A budget down a tree");
  await expect(headline(page)).toContainText("216");
  await page.reload();
  await expect(headline(page)).toContainText("216");
  await page.goBack();
  await expect(headline(page)).toHaveText("The minimum is −9");
  await page.goForward();
  await expect(headline(page)).toContainText("216");
  await upload(page, { name: "mine.qop", mimeType: "text/plain", buffer: Buffer.from(square(4)) });
  await expect(headline(page)).toHaveText("The minimum is −16");
  await page.goBack();
  await expect(headline(page)).toContainText("216");
  await page.goBack();
  await expect(editor(page)).toHaveText(square(3));
});

test("a text that was typed over is listed in a later tab, and goes on as the same draft", async ({
  page,
  context,
}) => {
  await openWorkbench(page);
  await write(page, square(3));
  await write(page, "maximize 5 - b^2");
  await answered(page);
  await expect(await drafts(page)).toHaveCount(2);
  await expectAccessible(page);
  const later = await context.newPage();
  await openWorkbench(later);
  await (await drafts(later)).filter({ hasText: square(3) }).click();
  await expect(headline(later)).toHaveText("The minimum is −9");
  await editor(later).press("End");
  await later.keyboard.type(" + 1");
  await expect(await drafts(later)).toContainText([`${square(3)} + 1`, "maximize 5"]);
  await expect(later.locator(".draft")).toHaveCount(2);
  await later.getByRole("button", { name: /^Delete maximize/ }).click();
  await expect(later.locator(".draft")).toHaveCount(1);
});

test("what the first release stored opens, and no draft is dropped to make room", async ({ page }) => {
  await page.goto("/learn");
  await page.evaluate((texts) => {
    const work = (text) => JSON.stringify({ filename: "", text, state: { version: 1, pinned: { a: [70, 80] } } });
    for (const [i, text] of texts.entries()) localStorage.setItem(`cliquelab:draft::${1000 + i}:9-k${i}`, work(text));
    localStorage.setItem("cliquelab:draft::999:damaged", "{");
    sessionStorage.setItem("cliquelab:draft::9-k0", work(texts[0]));
  }, [1, 2, 3, 4, 5, 6, 7, 8].map(square));
  await openWorkbench(page);
  await page.evaluate(() => history.replaceState({ draft: "9-k0" }, ""));
  await page.reload();
  await expect(headline(page)).toHaveText("The minimum is −1");
  await write(page, "maximize 5 - b^2");
  const all = await drafts(page);
  await expect(all).toHaveCount(9);
  await all.filter({ hasText: square(5) }).click();
  await expect(headline(page)).toHaveText("The minimum is −25");
  await expect(page.locator("#graph .node.plain")).toHaveAttribute("transform", /70.*80/);
});
