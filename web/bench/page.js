import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { listening } from "../tests/support/server.js";

/** Builds the program, serves it on a free loopback port, and lends it with a page of the tests' Chromium and size. */
export async function withPage(use) {
  const folder = mkdtempSync(join(tmpdir(), "cliquelab-bench-"));
  process.env.BROWSER_TEST_FOLDER = folder;
  const { launchOptions, viewport } = (await import("../playwright.config.js")).default.use;
  const program = join(folder, "cliquelab");
  const root = join(import.meta.dirname, "../..");
  execFileSync("go", ["build", "-o", program, "./cmd/cliquelab"], { cwd: root, stdio: "inherit" });
  const server = spawn(program, ["serve", "--addr", "127.0.0.1:0", "--database", join(folder, "bench.db")]);
  const exited = once(server, "exit");
  let browser;
  try {
    const baseURL = await listening(server);
    browser = await chromium.launch(launchOptions);
    await use(await browser.newPage({ baseURL, viewport }), program);
  } finally {
    await browser?.close();
    server.kill();
    await exited;
    rmSync(folder, { recursive: true });
  }
}
