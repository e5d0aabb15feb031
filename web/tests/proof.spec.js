import { readFile } from "node:fs/promises";
import { expect, expectAccessible, openWorkbench, test, write } from "./support/page.js";

// Below b the cost is b²/2, so the minimum is 1/3 at a = 1/3.
const CHAIN = "minimize a^2 + u^2 + v^2\nsubject to\n  a + b = 1\n  u + v = b";
const PENTAGON = "minimize (a+b+c+d+e)^2 - 2 (a*c + a*d + b*d + b*e + c*e)\nsubject to\n  a + b + c + d + e = 1";

const proof = (page) => page.locator("#proof");
const title = (page) => proof(page).locator("summary strong");
const open = (page) => proof(page).locator("summary").click();
const ends = async (page) =>
  (await proof(page).locator("dd").allTextContents()).map((text) => Number(text.replaceAll("−", "-")));

async function solve(page, text, headline) {
  await write(page, text);
  await expect(page.locator("#headline")).toHaveText(headline);
}

test.beforeEach(({ page }) => openWorkbench(page));

test("fractions are shown where they are exact, and only there", async ({ page }) => {
  await solve(page, CHAIN, "The minimum is 0.333333");
  await expect(page.locator("#exact strong")).toHaveText("1/3");
  await expect(page.locator("#point dd")).toHaveText(["1/3", "1/3", "1/3", "2/3"]);
  await page.getByText("How it was computed").click();
  await page.getByText("Each clique's cost as a fraction").click();
  await expect(page.locator(".costs li")).toHaveText(["{1, a, b}1/3", "{b, u, v}1/2"]);
  await solve(page, "maximize a\nsubject to\n  a^2 <= 2", "The maximum is 1.41421");
  await expect(page.locator("#exact")).toBeHidden();
  await expect(page.locator("#point dd")).toHaveText(["1.4142"]);
});

test("a small problem is verified unasked, and its download verifies again", async ({ page, request }) => {
  await solve(page, CHAIN, "The minimum is 0.333333");
  await expect(title(page)).toHaveText("Verified exactly");
  await expect(proof(page).locator("summary")).toContainText("all three values");
  await expect(proof(page).locator("dl")).toBeHidden();
  await open(page);
  const [lower, upper] = await ends(page);
  expect(lower).toBeLessThan(1 / 3);
  expect(upper).toBeGreaterThan(1 / 3);
  expect(upper - lower).toBeLessThan(1e-6);
  await expectAccessible(page);

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download the certificate" }).click();
  const certificate = await readFile(await (await download).path(), "utf8");
  const proves = async (problem) =>
    (await (await request.post("/api/verify", { multipart: { problem, certificate } })).json()).proves;
  expect(await proves(CHAIN)).toBe("optimum");
  expect(await proves(CHAIN.replace("= 1", "= 2"))).toBe("nothing");
});

test("a proof never outlives its text", async ({ page }) => {
  await solve(page, CHAIN, "The minimum is 0.333333");
  await expect(title(page)).toHaveText("Verified exactly");
  const held = [];
  await page.route("**/api/certificate?*", (route) => held.push(route));
  await solve(page, CHAIN.replace("= 1", "= 3"), "The minimum is 3");
  await expect.poll(() => held.length).toBe(1);
  await expect(title(page)).toHaveText("Checking a proof…");
  await solve(page, CHAIN.replace("= 1", "= 6"), "The minimum is 12");
  await expect.poll(() => held.length).toBe(2);
  await held[1].continue();
  await expect(title(page)).toHaveText("Verified exactly");
  await held[0].continue();
  expect((await ends(page))[1]).toBeCloseTo(12);
  await write(page, "minimize a +");
  await expect(proof(page)).toBeHidden();
});

test("a gap, an irrational point, infeasibility and a ray are each proved", async ({ page }) => {
  const line = proof(page).locator("summary");
  await solve(page, PENTAGON, "The minimum is 0.5");
  await expect(line).toHaveText("Verified exactly: the value and the gap");
  await line.press("Enter");
  await expect(proof(page).locator(".proof-form")).toContainText("(a + b + c + d + e)²");
  expect((await ends(page))[2]).toBeCloseTo(1 / Math.sqrt(5), 4);
  await expectAccessible(page);
  await solve(page, "maximize a\nsubject to\n  a^2 = 2", "The maximum is 1.41421");
  await expect(proof(page)).toContainText("tiny box");
  await solve(page, "minimize a\nsubject to\n  a + b = -1", "No point is feasible");
  await expect(line).toHaveText("Verified exactly: infeasible");
  await solve(page, "minimize a\nfree a", "Unbounded below");
  await expect(line).toHaveText("Verified exactly: unbounded");
});

test("a large problem is proved on a click", async ({ page }) => {
  const names = Array.from({ length: 120 }, (_, i) => `y${i}`);
  await solve(page, `minimize ${names.map((y) => `${y}^2 - 2 ${y}`).join(" + ")}`, "The minimum is −120");
  await expect(title(page)).toHaveText("Computed, not checked yet");
  await open(page);
  await page.getByRole("button", { name: "Make and check a proof" }).click();
  await expect(title(page)).toHaveText("Verified exactly");
  await expect(page.getByRole("button", { name: "Download the certificate" })).toBeFocused();
});

test("a moving slider asks for no proof", async ({ page }) => {
  await solve(page, "minimize a^2 + b^2 + a*b\nsubject to\n  a + b = 2", "The minimum is 3");
  await expect(title(page)).toHaveText("Verified exactly");
  await page.getByRole("button", { name: "{1, a, b}" }).click();
  await page.getByRole("slider", { name: "Slide a·b in the objective" }).focus();
  let asked = 0;
  page.on("request", (request) => request.url().includes("/api/certificate") && asked++);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  // Each move waits for its answer, a frame at a time, so that the page's clock cannot outrun the server.
  const headlineAfterFrame = async () => {
    await page.clock.runFor(16);
    return page.locator("#headline").textContent();
  };
  for (let move = 1; move <= 5; move++) {
    await page.keyboard.press("ArrowRight");
    await expect.poll(headlineAfterFrame).toBe(`The minimum is 3.${move}`);
    await page.clock.runFor(200);
  }
  expect(asked).toBe(0);
  await expect(title(page).filter({ hasText: "Verified" })).toHaveCount(0);
  await page.clock.resume();
  await expect(title(page)).toHaveText("Verified exactly");
  expect((await ends(page))[1]).toBeGreaterThan(3);
});
