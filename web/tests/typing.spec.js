import { answered, editor, expect, openWorkbench, test, write } from "./support/page.js";
import { places, settled } from "./support/sketching.js";

const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
const FIELDS =
  "input:not([readonly], :disabled):is(:not([type]), [type=text], [type=search]):visible, textarea:visible";

/** Types as other keyboards do: with Windows' AltGr, with a dead key, and through an input method. */
async function typeForeign(page) {
  const session = await page.context().newCDPSession(page);
  const key = (type, fields) => session.send("Input.dispatchKeyEvent", { type, ...fields });
  const compose = (text) => session.send("Input.imeSetComposition", { text, selectionStart: 1, selectionEnd: 1 });
  const CTRL_ALT = 3;
  for (const [text, code, windowsVirtualKeyCode] of [
    ["\\", "Minus", 219],
    ["[", "Digit8", 56],
    ["²", "Digit2", 50],
    ["<", "KeyZ", 90],
  ]) {
    const fields = { key: text, code, windowsVirtualKeyCode, modifiers: CTRL_ALT };
    await page.evaluate(() =>
      addEventListener("keydown", (event) => (window.lastKey = event), { once: true, capture: true }),
    );
    await key("rawKeyDown", fields);
    // The system sends the character only if the page has left the key alone.
    if (!(await page.evaluate(() => window.lastKey.defaultPrevented))) await key("char", { text });
    await key("keyUp", fields);
  }
  for (const [name, draft, text] of [
    ["Dead", "^", "ê"],
    ["k", "k", "か"],
  ]) {
    await key("rawKeyDown", { key: name === "Dead" ? name : "Process", windowsVirtualKeyCode: 229 });
    await compose(draft);
    for (const during of [".", "Escape"]) await key("rawKeyDown", { key: during, windowsVirtualKeyCode: 229 });
    await session.send("Input.insertText", { text });
  }
  await session.detach();
  return "\\[²<êか";
}

/** Presses every key in a field, in runs that fit its length, and puts back what it held. */
async function tryField(page, field) {
  const [held, most] = await field.evaluate((input) => [input.value, input.maxLength > 0 ? input.maxLength : 100]);
  await field.focus();
  for (let from = 0; from < PRINTABLE.length; from += most) {
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type(PRINTABLE.slice(from, from + most));
    await expect(field).toHaveValue(PRINTABLE.slice(from, from + most));
  }
  await page.keyboard.press("ControlOrMeta+a");
  await expect(field).toHaveValue(await typeForeign(page));
  await field.fill(held);
}

async function tryFields(page, fields = page.locator(FIELDS)) {
  await expect(fields.first()).toBeVisible();
  for (const field of await fields.all()) await tryField(page, field);
}

test("the editor takes every printable key, AltGr, dead keys and composition", async ({ page }) => {
  await openWorkbench(page);
  await write(page, `#${PRINTABLE}`);
  await expect(editor(page)).toHaveText(`#${PRINTABLE}${await typeForeign(page)}`);
});

test("a problem with decimals and inequalities is solved as it was typed, and so is its link", async ({
  page,
  context,
}) => {
  await openWorkbench(page);
  await write(page, "min 0.5x^2 - x + 1.5k\ns.t. x <= 0.5, k >= 0.25");
  await answered(page);
  await expect(page.locator("#headline")).toHaveText("The minimum is 0");
  await expect(page.locator("#point dd")).toHaveText(["1/2", "1/4"]);
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.locator("#share-link")).toHaveValue(/\/i\//);
  for (const id of ["#share-link", "#share-portable"]) {
    const other = await context.newPage();
    await other.goto(await page.locator(id).inputValue());
    await expect(other.locator("#headline")).toHaveText("The minimum is 0");
    await expect(other.locator("#point dd")).toHaveText(["1/2", "1/4"]);
  }
});

test("a node's name, the inspector and the seed take every key", async ({ page }) => {
  await openWorkbench(page);
  await settled(page);
  const { u } = await places(page);
  await page.mouse.dblclick(u.x, u.y);
  await tryField(page, page.getByRole("textbox", { name: "New name of u" }));
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "{b, u, v}" }).click();
  await expect(page.getByLabel(/^Text of constraint/)).toHaveCount(2);
  await tryFields(page, page.getByLabel(/^(New constraint|Text of constraint)/));
  await page.getByRole("spinbutton").first().selectText();
  await page.keyboard.type("-1.25e1");
  await expect(page.getByRole("spinbutton").first()).toHaveValue(/^-(1\.25e1|12\.5)$/);
  await page.getByRole("button", { name: "Fill with data" }).click();
  await page.getByLabel("Seed").selectText();
  await page.keyboard.type("1234567890");
  await expect(page.getByLabel("Seed")).toHaveValue("1234567890");
});

test("a typed matrix takes every key", async ({ page }) => {
  // Most of these keys make no number, which the server would rightly refuse.
  await page.route("/api/completion/partial", () => {});
  await openWorkbench(page);
  await page.locator('[data-view="completion"]').click();
  await page.getByRole("button", { name: "Your own" }).click();
  await tryField(page, page.locator("#completion-matrix input").first());
});

test("the teacher's form takes every key", async ({ page }) => {
  await page.goto("/teach");
  await tryFields(page);
});

test("the form for joining a class takes every key in a name", async ({ page }) => {
  await page.goto("/join");
  await tryFields(page, page.getByRole("textbox", { name: /name/i }));
});

test("an exercise's answer and the join code take every key", async ({ page }) => {
  await page.goto("/exercises/leaf/1");
  await tryField(page, page.locator("#field-eta"));
  await page.goto("/exercises");
  await tryFields(page);
});
