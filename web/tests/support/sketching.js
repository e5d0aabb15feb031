import { expect } from "./page.js";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** Waits until every edit is made, solved and drawn. */
export async function settled(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await expect(page.locator("#graph")).toHaveAttribute("aria-busy", "false");
}

/** The centre of each node on the screen, by label. Slacks have no label and are left out. */
export const places = (page) =>
  page.locator("#graph .node:has(text)").evaluateAll((nodes) =>
    Object.fromEntries(
      nodes.map((node) => {
        const { e, f } = node.getScreenCTM();
        return [node.querySelector("text").textContent, { x: Math.round(e), y: Math.round(f) }];
      }),
    ),
  );

export function mouse(page) {
  return {
    press: (name) => page.locator("#stage").getByRole("button", { name, exact: true }).click(),
    tap: ({ x, y }) => page.mouse.click(x, y),
    async drag(first, ...rest) {
      await page.mouse.move(first.x, first.y);
      await page.mouse.down();
      for (const { x, y } of rest) await page.mouse.move(x, y, { steps: 2 });
      await page.mouse.up();
    },
  };
}

export async function finger(page) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  return {
    touch,
    press: (name) => page.locator("#stage").getByRole("button", { name, exact: true }).tap(),
    tap: ({ x, y }) => page.touchscreen.tap(x, y),
    async drag(first, ...rest) {
      await touch("touchStart", [first]);
      for (const point of rest) await touch("touchMove", [point]);
      await touch("touchEnd", []);
    },
  };
}

/** Starts a sketch, and returns a function from the figure's units, with the constant at 0, 0, to the screen. */
export async function newSketch(page, hand) {
  await hand.press("New sketch");
  await expect(page.locator("#graph .node")).toHaveCount(1);
  await settled(page);
  const [scale, left, top] = await page.locator("#graph .node").evaluate((node) => {
    const { a, e, f } = node.getScreenCTM();
    return [a, e, f];
  });
  return (x, y) => ({ x: Math.round(left + scale * x), y: Math.round(top + scale * y) });
}
