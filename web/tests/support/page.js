import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

export { expect };

/** A list that gathers a page's warnings, errors and requests to other origins. */
export function faultsOf(page, baseURL) {
  const faults = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    const url = new URL(request.url());
    if (url.protocol !== "data:" && url.origin !== new URL(baseURL).origin) faults.push(`request for ${url}`);
  });
  return faults;
}

/** A test that also fails if its page has any such fault. */
export const test = base.extend({
  page: async ({ page, baseURL }, use) => {
    const faults = faultsOf(page, baseURL);
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const casePath = (name) => join(import.meta.dirname, "../../../solver/testdata/cases", name);

export const editor = (page) => page.getByRole("textbox", { name: "The problem" });

/** Opens the first screen and waits for its answer. */
export async function openWorkbench(page) {
  await page.goto("/");
  await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
}

/** Longer texts are pasted, to keep the tests quick. */
const LONGEST_TYPED = 200;

/** On a phone, goes to the tab Problem, Graph or Answer. A wider screen shows them all. */
export async function showPane(page, name) {
  const tab = page.getByRole("tablist", { name: "Panes" }).getByRole("tab", { name });
  if (!(await tab.isVisible())) return;
  await tab.click();
  await expect(tab).toHaveAttribute("aria-selected", "true");
}

/** Selects all of the editor's text and acts on it. A phone then returns to the tab that it was on. */
async function overText(page, act) {
  const [before] = await page
    .getByRole("tablist", { name: "Panes" })
    .getByRole("tab", { selected: true })
    .allTextContents();
  await showPane(page, "Problem");
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await act();
  if (before && before.trim() !== "Problem") await showPane(page, before.trim());
}

/** Replaces the editor's text in one piece, as a paste would. */
export const paste = (page, text) => overText(page, () => page.keyboard.insertText(text));

/** Types over the editor's text, key by key. Enter indents the next line, so that indent is typed over too. */
export const write = (page, text) =>
  text.length > LONGEST_TYPED ? paste(page, text) : overText(page, () => typeLines(page, text));

async function typeLines(page, text) {
  if (!text) await page.keyboard.press("Delete");
  const lines = text.split("\n");
  for (const [i, line] of lines.entries()) {
    if (i > 0) await page.keyboard.press("Enter");
    if (/^\s/.test(lines[i - 1] ?? "")) {
      await page.keyboard.press("Shift+Home");
      await page.keyboard.press("Delete");
    }
    await page.keyboard.type(line);
  }
}

/** Waits until the answer on the page belongs to the text in the editor, and not to a part typed earlier. */
export async function answered(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await expect(page.locator('#answer[data-phase="done"]:not(.is-stale)')).toBeAttached();
}

/** Opens a file, given as a path or as { name, mimeType, buffer }, with the button. */
export async function upload(page, file) {
  await showPane(page, "Problem");
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open a file" }).click();
  await (await chooser).setFiles(file);
}

export async function expectAccessible(page) {
  // Contrast is judged on the colours of the moment, so fades must be over.
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const fading = () =>
    document.getAnimations().some((each) => each instanceof CSSTransition && each.playState === "running");
  await expect.poll(() => page.evaluate(fading)).toBe(false);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(", ")}`)).toEqual([]);
}
