// Retakes docs/images/workbench.png from the server at the given address.
import { join } from "node:path";
import { chromium } from "@playwright/test";
import config from "../playwright.config.js";

const browser = await chromium.launch(config.use.launchOptions);
const page = await browser.newPage({ viewport: { width: 1440, height: 840 }, reducedMotion: "reduce" });
await page.goto(process.argv[2] ?? "http://127.0.0.1:8080");
await page.locator('#proof[data-state="optimum"]').waitFor();
await page.locator(".cm-line").first().waitFor();
await page.locator('#sketch-class[data-class="block-clique"]').waitFor();
await page.screenshot({ path: join(import.meta.dirname, "../../docs/images/workbench.png") });
await browser.close();
