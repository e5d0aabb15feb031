// Links of the first release, which every later one must open.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { editor, expect, test } from "./support/page.js";

const released = (name) => readFileSync(join(import.meta.dirname, "../../server/testdata/release-1", name));
const links = JSON.parse(released("links.json"));

for (const kind of ["stored", "selfContained"]) {
  test(`the first release's ${kind} link opens with its state`, async ({ page, request }) => {
    if (kind === "stored") {
      // Ids follow from content, so storing the same again brings the link to life on this server.
      await request.post("/api/instances?filename=problem.qop", { data: released("problem.qop") });
      await request.post("/api/states", { data: links.state });
    }
    await page.goto(links[kind]);
    await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
    await expect(editor(page)).toContainText("(b - 2 c)^2 + 3");
    const node = page.locator("#graph .node", { has: page.locator('title:text-is("c")') });
    await expect(node).toHaveAttribute("transform", /321.*-45/);
    await expect(page.locator("#graph .hull.is-selected title")).toHaveText("{a, b}");
    await expect(page.locator('#graph .hull[data-phase="waiting"]')).toHaveCount(2);
    await expect(page.locator("#speed")).toHaveValue("2");
  });
}
