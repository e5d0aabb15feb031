import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { answered, expect, expectAccessible, openWorkbench, test, upload } from "./support/page.js";

/** Exports the page to keep, and opens it from disk in a browser that is offline. */
async function keep(page, browser) {
  await answered(page);
  await page.getByRole("button", { name: "Export", exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#export-page").click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  await page.keyboard.press("Escape");
  const kept = await (await browser.newContext({ offline: true })).newPage();
  const [address, faults] = [pathToFileURL(path).href, []];
  kept.on(
    "request",
    (request) => request.url() === address || /^(data|blob):/.test(request.url()) || faults.push(request.url()),
  );
  kept.on("websocket", (socket) => faults.push(socket.url()));
  kept.on("console", (message) => faults.push(message.text()));
  kept.on("pageerror", (error) => faults.push(error.message));
  await kept.goto(address);
  return { kept, faults, size: statSync(path).size };
}

test("a kept page has the answer, the proof and every step, and asks for nothing", async ({ page, browser }) => {
  await openWorkbench(page);
  const { kept, faults, size } = await keep(page, browser);
  expect(size).toBeLessThan(1e6);
  await expect(kept.locator("#headline")).toHaveText("The minimum is 2.59534");
  await expect(kept.locator("#kept-text")).toContainText("a + b + c = 2");
  await expect(kept.locator("#graph .hull")).toHaveCount(4);
  await expect(kept.locator("#proof")).toContainText("Verified exactly");
  await expectAccessible(kept);

  await kept.getByRole("button", { name: "Export" }).click();
  const save = async (name) => {
    const [download] = await Promise.all([kept.waitForEvent("download"), kept.getByRole("button", { name }).click()]);
    return readFileSync(await download.path());
  };
  const [certificate, problem] = [await save("Certificate .json"), await save("As written")];
  const part = (name, buffer) => ({ name, mimeType: "text/plain", buffer });
  const multipart = { problem: part("p.qop", problem), certificate: part("c.json", certificate) };
  expect((await (await page.request.post("/api/verify", { multipart })).json()).proves).toBe("optimum");
  expect(String(await save("PNG"))).toContain("PNG");
  await kept.keyboard.press("Escape");

  await page.locator("#step-first").click();
  await kept.keyboard.press("p");
  const count = Number((await page.locator("#step-count").textContent()).split("/")[1]);
  for (let step = 1; step < count; step++) {
    await kept.keyboard.press("PageDown");
    await expect(page.locator("#step-count")).toHaveText(`${step} / ${count}`);
    await expect(kept.locator("#caption")).toHaveText(await page.locator("#caption").textContent());
    await page.keyboard.press(".");
  }
  expect(faults).toEqual([]);
  await kept.context().close();
});

test("a user's text stays text in a kept page, which has the user's graph", async ({ page, browser }) => {
  const name = "</script><img src=x onerror=alert(1)><!-- $& $1";
  const text = `graph { "${name}" -- b -- c -- "${name}"; c -- d }`;
  await openWorkbench(page);
  await upload(page, { name: "<i>.dot", mimeType: "text/plain", buffer: Buffer.from(text) });
  await page.getByRole("button", { name: "Find a maximum clique" }).click();
  await expect(page.locator("#headline")).toHaveText("The maximum clique has 3 nodes");
  const { kept, faults } = await keep(page, browser);
  await expect(kept.locator("#kept-text")).toHaveText(text);
  await expect(kept.locator("#network .is-chosen title")).toHaveText([name, "b", "c"]);
  await expect(kept.locator("#network")).toBeVisible();
  await expect(kept.locator("main img")).toHaveCount(0);
  expect(faults).toEqual([]);
  await kept.context().close();
});
