import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM || candidates.find((path) => existsSync(path));
  if (!found) throw new Error("No Chromium is on PATH. Install one, or set CHROMIUM to its path.");
  return found;
}

// Each run has a folder of its own, so runs can overlap. Workers read this file again and inherit it.
process.env.BROWSER_TEST_FOLDER ??= mkdtempSync(join(tmpdir(), "cliquelab-browser-"));

export default defineConfig({
  testDir: "tests",
  globalSetup: "./tests/support/server.js",
  outputDir: join(process.env.BROWSER_TEST_FOLDER, "results"),
  workers: 1,
  reporter: "list",
  timeout: 180_000,
  expect: { timeout: 20_000 },
  use: {
    baseURL: process.env.BROWSER_TEST_URL,
    viewport: { width: 1440, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: { executablePath: findChromium() },
  },
});
