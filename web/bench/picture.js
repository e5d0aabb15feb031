// Retakes docs/images/workbench.png.
import { join } from "node:path";
import { withPage } from "./page.js";

await withPage(async (page) => {
  await page.setViewportSize({ width: 1440, height: 840 });
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto("/");
  for (const part of ['#proof[data-state="optimum"]', ".cm-line", '#sketch-class[data-class="block-clique"]'])
    await page.locator(part).first().waitFor();
  await page.screenshot({ path: join(import.meta.dirname, "../../docs/images/workbench.png") });
});
