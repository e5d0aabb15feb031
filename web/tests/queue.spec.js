import { expect, expectAccessible, test } from "./support/page.js";

/** Stands in for a busy server, and returns a function that waits for the page's socket. */
async function busyServer(page) {
  const sockets = [];
  await page.routeWebSocket(/\/ws\/solve/, (socket) => socket.onMessage(() => sockets.push(socket)));
  await page.goto("/");
  return async (index = 0) => {
    await expect.poll(() => sockets.length).toBeGreaterThan(index);
    return (message) => sockets[index].send(JSON.stringify(message));
  };
}

test("a waiting user sees their place, and Stop leaves the queue at once", async ({ page }) => {
  const send = await (await busyServer(page))();
  send({ type: "queued", place: 12 });
  await expect(page.locator("#headline")).toHaveText("Number 12 in the queue");
  await expect(page.locator("#status")).toHaveText("Waiting…");
  await expectAccessible(page);
  send({ type: "queued", place: 0 });
  await expect(page.locator("#status")).toHaveText("Solving…");
  send({ type: "queued", place: 1 });
  await expect(page.locator("#headline")).toHaveText("You are next");
  await page.locator("#stop").click();
  await expect(page.locator("#headline")).toHaveText("Stopped");
});

test("a reader that fell behind connects again, and a full queue offers another try", async ({ page }) => {
  const socket = await busyServer(page);
  (await socket(0))({ type: "error", error: { code: "too_slow", message: "Behind." } });
  (await socket(1))({ type: "error", error: { code: "busy", message: "The queue is full." } });
  await expect(page.locator("#verdict")).toHaveText("The queue is full.");
  await expect(page.locator("#retry")).toBeVisible();
});
