import { exactFraction } from "../src/steps/mathml";
import { typeset } from "../src/steps/wording";
import { answered, casePath, expect, expectAccessible, openWorkbench, test, upload, write } from "./support/page.js";

// At b = 1 the child has c = 2 and costs -4, so b² goes from 3 to -1; the root has a = b = 2 and costs 4/3 - 4.
const CHAIN = "minimize a^2/3 + 3 b^2 - c^2\nsubject to\n  a + b = 4\n  a - b = 0\n  c - 2 b = 0";
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function openChain(page) {
  await write(page, CHAIN);
  await answered(page);
  await expect(page.locator("#headline")).toHaveText("The minimum is −2.66667");
}

async function seek(page, step) {
  await page.getByRole("slider", { name: "Step", exact: true }).fill(String(step - 1));
  await expect(page.locator("#step-count")).toContainText(`${step.toLocaleString("en")} / `);
}

test.beforeEach(({ page }) => openWorkbench(page));

test("the steps tell the way up and the way down, and keep the answer for the end", async ({ page }) => {
  await openChain(page);
  await expect(page.locator("#step-count")).toHaveText("12 / 12");
  await press(page, "First step");
  await press(page, "Step forward");
  await expect(page.locator("#caption")).toHaveText("Solve clique {b, c} with b = 1.");
  await expect(page.locator("#graph .hull.is-current title")).toHaveText("{b, c}");
  await expect(page.locator("#cliques .is-current")).toContainText("{b, c}");
  await expect(page.locator("#answer")).not.toContainText("2.66667");
  await page.keyboard.press("ArrowRight");
  await expect(page.locator("#step .heatmap tbody td")).toHaveText(["1", "2", "2", "4"]);
  await page.keyboard.press(".");
  await expect(page.locator("#step .rule")).toHaveCount(5);
  await page.keyboard.press(".");
  await expect(page.locator("#caption")).toContainText("goes from 3 to −1");
  await expect(page.locator("#graph .tag")).toHaveText("−4");
  await page.keyboard.press(".");
  await expect(page.locator("#step .formula").first()).toHaveText("13a2+(3−4)b2");
  await expect(page.locator("#step mfrac")).toHaveCount(1);
  await seek(page, 11);
  await expect(page.locator("#headline")).toHaveText("Coming back down");
  await expect(page.locator("#graph .tag")).toHaveText(["4", "2", "2"]);
  await press(page, "Skip to the answer");
  await expect(page.locator("#headline")).toHaveText("The minimum is −2.66667");
  await expect(page.locator(".tag")).toHaveCount(0);
});

test("play runs to the answer, and pause holds a step", async ({ page }) => {
  await press(page, "Play");
  await expect(page.locator("#headline")).toHaveText("Working up the tree");
  await press(page, "Pause");
  await page.getByRole("combobox", { name: "Speed" }).selectOption("64");
  await expect(page.locator("#step")).toBeVisible();
  await press(page, "Play");
  await expect(page.locator("#headline")).toHaveText("The minimum is 2.59534");
  await expect(page.locator("#step-play")).toHaveAccessibleName("Play");
});

test("the player holds its step while events still arrive", async ({ page }) => {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.routeWebSocket(/\/ws\/solve/, (socket) => {
    const server = socket.connectToServer();
    server.onClose(() => {});
    server.onMessage((text) => {
      const message = JSON.parse(text);
      for (const event of message.events ?? [message]) {
        const send = () => socket.send(JSON.stringify(event));
        if (["solution_passed_down", "result"].includes(event.type)) released.then(send);
        else send();
      }
    });
  });
  await page.reload();
  await expect(page.locator("#step-count")).toHaveText("17 / 17+");
  await seek(page, 3);
  release();
  await expect(page.locator("#step-count")).toHaveText("3 / 22");
  await expect(page.locator("#headline")).toHaveText("Working up the tree");
});

test("a value travels unless motion is to be reduced", async ({ page }) => {
  const moving = () => page.locator("#graph .tag").evaluate((tag) => tag.dataset.moved ?? "no");
  await page.evaluate(() => {
    SVGGElement.prototype.animate = function () {
      this.dataset.moved = "yes";
    };
  });
  await seek(page, 5);
  expect(await moving()).toBe("yes");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await seek(page, 9);
  expect(await moving()).toBe("no");
});

test("the convergence plot opens on request, and a step is accessible in both themes", async ({ page }) => {
  await seek(page, 3);
  await expect(page.locator("#step polyline")).toHaveCount(0);
  await page.getByText(/^Convergence: \d+ iterations/).click();
  await expect(page.locator("#step polyline")).toHaveCount(3);
  expect(await page.locator("#step .log tbody tr").count()).toBeGreaterThan(2);
  await press(page, "Sparsity");
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page);
});

test("the pattern tells aggregated from correlative, and is linked to the list", async ({ page }) => {
  await write(page, "minimize a*b\nsubject to\n  a^2 + b^2 <= 1");
  await answered(page);
  await expect(page.locator("#headline")).toHaveText(/The minimum is (about )?0$/);
  await press(page, "Sparsity");
  await expect(page.locator("#pattern .correlative")).toHaveCount(1);
  await expect(page.locator("#pattern .fill")).toHaveCount(0);
  await page.locator("#cliques button[data-clique]").click();
  await press(page, "Aggregated");
  await expect(page.locator("#pattern .correlative")).toHaveCount(0);
  await expect(page.locator("#pattern .is-selected .fill")).toHaveCount(1);
});

test("scrubbing a large run marks exactly the cliques solved so far", async ({ page }) => {
  await upload(page, casePath("doubling-700.json"));
  await expect(page.locator("#counts")).toContainText(/70\d\snodes/);
  await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
  await press(page, "Sparsity");
  for (const solved of [600, 10, 300]) {
    await seek(page, 1 + 2 * solved);
    await expect(page.locator('#pattern [data-phase="solved"]')).toHaveCount(solved);
    await expect(page.locator("#pattern .is-current")).toHaveCount(1);
  }
  await press(page, "Fetch its subproblem and solution");
  await expect(page.locator("#step .subproblem")).toBeVisible();
});

test("the constant of a matrix-form problem is 1 in the sentences too", async ({ page }) => {
  await upload(page, casePath("cycle-5.json"));
  await expect(page.locator("#reason")).toContainText("clique {1, x2");
  await seek(page, 2);
  await expect(page.locator("#caption")).toContainText("Solve clique {1, x2");
  const named = (label) => ({ nodes: [{ label }] });
  expect(typeset("{x1, x12} has x1·x10 = -2", named("x1"))).toBe("{1, x12} has 1·x10 = −2");
  expect(typeset("{a, b} has a gap", named("a"))).toBe("{1, b} has a gap");
});

test("only exact fractions are written as fractions", () => {
  expect([1 / 3, 22 / 7, 0.33333333, 0.5, 2].map(exactFraction)).toEqual([[1, 3], [22, 7], null, null, null]);
});

test("the player and the figure fit a phone together", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await seek(page, 15);
  await expect(page.locator("#graph")).toBeInViewport({ ratio: 1 });
  await expect(page.locator("#player")).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
