import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { editor, expect, expectAccessible, openWorkbench, test, upload, write } from "./support/page.js";

const PRODUCT = "maximize a*b\nsubject to\n  a + b = 6\n";
const WIDER = PRODUCT.replace("6", "8");
const CHAIN = "minimize a^2 - 2 a + b^2 - a*b + c^2 - b*c\n";

const packed = (work) => `/#z=${gzipSync(JSON.stringify(work)).toString("base64url")}`;
const chain = (state) => packed({ filename: "chain.qop", text: CHAIN, state: { version: 1, ...state } });
const headline = (page) => page.locator("#headline");
const notice = (page) => page.locator("#link-notice");
const node = (page, label) => page.locator("#graph .node", { has: page.locator(`title:text-is("${label}")`) });

async function share(page) {
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.locator("#share-link")).toHaveValue(/\/i\/\w+\?s=\w+$/);
  const [link, frame, portable] = await page
    .locator("#share-dialog input")
    .evaluateAll((all) => all.map((i) => i.value));
  await page.locator("#share-close").click();
  return { link, embed: frame.match(/src="([^"]+)"/)[1], portable };
}

async function storedState(page) {
  const id = new URL((await share(page)).link).searchParams.get("s");
  return (await page.request.get(`/api/states/${id}`)).json();
}

async function exported(page, format) {
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: `${format} .` }).click();
  return readFileSync(await (await download).path());
}

const STATE = {
  pinned: { c: [321, -45] },
  options: { speed: 2 },
  selection: ["a", "b"],
  step: { type: "clique_solved", clique: ["b", "c"] },
};

test("each kind of link restores the drawing, options, selection and step", async ({ page, browser }) => {
  await page.goto(chain(STATE));
  await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
  const caption = await page.locator("#caption").textContent();
  const { link, portable } = await share(page);
  for (const address of [link, portable]) {
    const other = await browser.newPage();
    await other.goto(address);
    await expect(other.locator("#caption")).toHaveText(caption);
    await expect(node(other, "c")).toHaveAttribute("transform", /321.*-45/);
    await expect(other.locator("#graph .hull.is-selected title")).toHaveText("{a, b}");
    await expect(other.locator('#graph .hull[data-phase="waiting"]')).toHaveCount(2);
    await expect(other.locator("#speed")).toHaveValue("2");
    expect(await storedState(other)).toMatchObject(STATE);
    expect(other.url()).toBe(address);
    await other.close();
  }
});

test("a step that this release does not have opens at its clique", async ({ page }) => {
  await page.goto(chain({ view: "hologram", step: { type: "retired", clique: ["b", "a"] } }));
  await expect(page.locator('#graph .hull[data-phase="solving"] title')).toHaveText("{a, b}");
  await expect(page.locator("#graph")).toBeVisible();
});

test("an embed fits a small frame, and opens at what its viewer has reached", async ({ page }) => {
  await page.goto(chain(STATE));
  await expect(node(page, "c")).toBeVisible();
  await page.goto((await share(page)).embed);
  await page.setViewportSize({ width: 360, height: 360 });
  await expect(page.locator("#graph .hull.is-selected")).toHaveCount(1);
  await page.locator("#step-last").click();
  await page.locator('[data-view="tree"]').click();
  await expect(headline(page)).toBeInViewport();
  await expect(page.locator("#embed-open")).toBeInViewport();
  await expect(page.locator("#embed-open")).toHaveAttribute("href", /tree/);
  await page.goto(await page.locator("#embed-open").evaluate((a) => a.href));
  await expect(page.locator("#tree .is-selected")).toHaveCount(1);
  const { step, ...rest } = await storedState(page);
  expect(step).toBeUndefined();
  expect(rest).toMatchObject({ view: "tree", pinned: STATE.pinned, selection: STATE.selection });
});

test("an edit leaves the link, survives a reload, and has a way back", async ({ page }) => {
  await openWorkbench(page);
  await write(page, PRODUCT);
  const { link } = await share(page);
  await page.goto(link);
  await expect(headline(page)).toHaveText("The maximum is 9");
  await write(page, WIDER);
  await expect(page).toHaveURL("/");
  await page.reload();
  await expect(headline(page)).toHaveText("The maximum is 16");
  await page.goBack();
  await expect(headline(page)).toHaveText("The maximum is 9");
  await page.goForward();
  await expect(headline(page)).toHaveText("The maximum is 16");
  await page.getByRole("link", { name: "Back to the original" }).click();
  await expect(headline(page)).toHaveText("The maximum is 9");
  await expect(page).toHaveURL(link);
});

test("two tabs keep their own work, and a closed tab's is offered", async ({ page, context }) => {
  await openWorkbench(page);
  await write(page, PRODUCT);
  await page.locator('[data-view="tree"]').click();
  const other = await context.newPage();
  await openWorkbench(other);
  await write(other, WIDER);
  await other.reload();
  await expect(headline(other)).toHaveText("The maximum is 16");
  await other.close();
  await page.reload();
  await expect(headline(page)).toHaveText("The maximum is 9");
  await expect(page.locator("#tree")).toBeVisible();
  const later = await context.newPage();
  await openWorkbench(later);
  await later.getByRole("button", { name: "Restore it" }).click();
  await expect(headline(later)).toHaveText(/The maximum is (9|16)/);
});

for (const [kind, spoil] of Object.entries({
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  blocked: () => {
    const get = () => {
      throw new DOMException("", "SecurityError");
    };
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
  },
})) {
  test(`${kind} storage is told and does no harm`, async ({ page }) => {
    await page.addInitScript(spoil);
    await openWorkbench(page);
    await write(page, PRODUCT);
    await expect(headline(page)).toHaveText("The maximum is 9");
    await expect(notice(page)).toContainText("full or blocked");
    await page.reload();
    await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
  });
}

test("a damaged link says what is wrong", async ({ page }) => {
  for (const [address, message] of [
    [chain({}).slice(0, -6), "damaged or cut short"],
    [chain({ version: 99 }), "version 99"],
    [chain({ pinned: { a: [1, "2"] } }), '"pinned"'],
    [packed({ filename: "", text: " ".repeat(2 ** 21), state: { version: 1 } }), "1 MiB"],
  ]) {
    await page.goto(address);
    await expect(notice(page)).toContainText(message);
  }
  await write(page, PRODUCT);
  const { link } = await share(page);
  await page.goto(`${link}#at=%7B`);
  await expect(notice(page)).toContainText("could not be restored");
  await expect(editor(page)).toContainText("a + b = 6");
});

test("the figure is exported whole and light, with names as text", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await openWorkbench(page);
  const labels = ["1", "\\x{%_", "<é&η>"];
  const objective = [2, 3].map((i) => [i, i, 1]).concat([[2, 3, 0.5]]);
  const buffer = Buffer.from(JSON.stringify({ version: 1, n: 3, labels, objective }));
  await upload(page, { name: "names.json", mimeType: "text/plain", buffer });
  await expect(headline(page)).toHaveText("The minimum is 0");
  await page.getByRole("button", { name: "Share" }).click();
  await expect.poll(() => page.locator("#share-qr-image").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Export", exact: true }).click();

  const svg = String(await exported(page, "SVG"));
  expect(svg).toMatch(/fill="#1f2330"[^>]*>&lt;é&amp;η&gt;</);
  expect(svg).not.toMatch(/class=|var\(|light-dark/);
  const png = await exported(page, "PNG");
  expect(png.readUInt32BE(16) / Number(svg.match(/ width="([\d.]+)"/)[1])).toBeCloseTo(3, 1);
  const tex = String(await exported(page, "TikZ"));
  expect(tex).toContain(String.raw`{{\upshape\ttfamily\char92}x$\{$\%\_};`);
  expect(tex).toContain(String.raw`{$<$\'{e}\&$\eta$$>$};`);
});
