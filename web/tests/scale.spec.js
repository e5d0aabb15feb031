import { foldTree } from "../src/layout/outline.ts";
import { folder } from "../src/state/fold.ts";
import { expect, openWorkbench, paste, test, upload } from "./support/page.js";

const PARENTS = { star: () => 0, path: (k) => k - 1, tree: (k) => Math.floor((k - 1) / 3) };

/** Clique k has min v(k)² - 2 v(k) v(parent) + v(parent)², which is 0, and the root adds 4 at v0 = w = 1. */
function problem(shape, cliques) {
  const terms = Array.from({ length: cliques - 1 }, (_, i) => `+ (v${i + 1} - v${PARENTS[shape](i + 1)})^2`);
  const text = `minimize 2 v0^2 + 2 w^2\n${terms.join("\n")}\nsubject to\n v0 + w = 2`;
  return { name: `${shape}.qop`, mimeType: "text/plain", buffer: Buffer.from(text) };
}

const accounted = (page, figure) =>
  page.locator(figure).evaluate((svg) => {
    const folded = [...svg.querySelectorAll(".fold")].reduce((sum, fold) => sum + Number(fold.dataset.count), 0);
    return folded + svg.querySelectorAll(".hull").length;
  });

for (const [shape, cliques] of Object.entries({ star: 3000, path: 3000, tree: 10_000 })) {
  test(`a ${shape} of ${cliques.toLocaleString("en")} cliques is batched and folded`, async ({ page }) => {
    await openWorkbench(page);
    let messages = 0;
    page.on("websocket", (socket) => socket.on("framereceived", () => messages++));
    await upload(page, problem(shape, cliques));
    await expect(page.locator("#headline")).toHaveText("The minimum is 4");
    expect(messages).toBeLessThan(600);
    expect(await accounted(page, "#graph")).toBe(cliques);

    await page.getByRole("button", { name: "Clique tree" }).click();
    const first = await page.locator("#tree .fold").first().elementHandle();
    const cards = await page.locator("#tree .card").count();
    await first.click();
    await expect.poll(() => page.locator("#tree .card").count()).toBeGreaterThan(cards);
    for (let i = 0; i < 8; i++) await page.locator("#tree .fold").first().dispatchEvent("click");
    expect(await accounted(page, "#tree")).toBe(cliques);
    expect(await page.locator("#graph *, #tree *").count()).toBeLessThan(2500);

    await page.locator("#tree .card").first().click();
    await expect(page.locator("#answer")).toContainText("cpp = dnn");
    await expect(page.locator("#answer .rule").first()).toBeAttached();
  });
}

for (const [name, spoil] of [
  ["goes on where it was", false],
  ["starts afresh if the run differs", true],
]) {
  test(`a dropped socket ${name}`, async ({ page }) => {
    const starts = [];
    await page.routeWebSocket(/\/ws\/solve/, (socket) => {
      const first = starts.push(new URL(socket.url()).searchParams.has("from")) === 2;
      const server = socket.connectToServer();
      let cut = false;
      server.onMessage((message) => {
        const batch = JSON.parse(message);
        if (cut) return;
        cut = first && batch.type === "batch";
        socket.send(cut && spoil ? JSON.stringify({ ...batch, digest: "other" }) : message);
        if (cut) socket.close();
      });
    });
    await openWorkbench(page);
    await upload(page, problem("tree", 400));
    await expect(page.locator("#headline")).toHaveText("The minimum is 4");
    await expect(page.locator('#graph .hull[data-phase="solved"]')).toHaveCount(400);
    expect(starts).toEqual(spoil ? [false, false, true, false] : [false, false, true]);
    await expect(page.locator(".message.warning")).toHaveCount(0);
  });
}

test("the selection follows its clique into a new structure", async ({ page }) => {
  await openWorkbench(page);
  const text = "minimize (a - b)^2 + (b - c)^2\nsubject to\n a + w = 1";
  await paste(page, text);
  await expect(page.locator("#graph .hull")).toHaveCount(3);
  await page.locator("#answer button[data-clique]", { hasText: "{a, b}" }).click();
  await paste(page, text.replace("\n", " + (c - d)^2\n"));
  await expect(page.locator("#graph .hull")).toHaveCount(4);
  await expect(page.locator("#graph .hull.is-selected title")).toHaveText("{a, b}");
});

function structureOf(shape, count) {
  const cliques = Array.from({ length: count }, (_, k) => {
    const parent = k ? PARENTS[shape](k) : -1;
    return { nodes: [parent + 2, k + 2], separator: parent + 2, parent: k ? count - 1 - parent : -1 };
  });
  return { nodes: Array.from({ length: count + 1 }, () => ({ label: "x" })), cliques: cliques.reverse() };
}

test("an outline holds every clique once and stays a clique tree, wherever it is opened", () => {
  for (const shape of Object.keys(PARENTS)) {
    for (let deep = 0; deep < 10_000; deep += 997) {
      const { structure, shown, folds } = foldTree(structureOf(shape, 10_000), [[deep], [(7 * deep) % 10_000]]);
      expect(shown).toContain(deep);
      expect(shown.length).toBeLessThan(80);
      expect(shown.reduce((sum, _, i) => sum + (folds[i]?.count ?? 1), 0)).toBe(10_000);
      const hangs = ({ parent, separator }, i) =>
        parent < 0 ? separator === 1 : parent > i && structure.cliques[parent].nodes.includes(separator);
      expect(structure.cliques.every(hangs)).toBe(true);
    }
  }
});

test("scrubbing either way gives the state of that moment", () => {
  const steps = [0, 1, 2].flatMap((clique) => [
    { type: "clique_started", clique },
    { type: "clique_solved", clique, solution: { eta: clique } },
  ]);
  const events = [{ type: "structure", clique: -1, structure: structureOf("path", 3) }, ...steps];
  const foldTo = folder(events.map((event, seq) => ({ ...event, seq })));
  for (const count of [7, 2, 5, 1, 6, 3, 7, 4]) {
    const phase = (clique) => ["waiting", "solving", "solved"][Math.max(0, Math.min(2, count - 1 - 2 * clique))];
    const { cliques, solved } = foldTo(count);
    expect(cliques.map((clique) => clique.phase)).toEqual([0, 1, 2].map(phase));
    expect(solved).toBe(Math.floor((count - 1) / 2));
  }
});
