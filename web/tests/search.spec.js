import { expect, expectAccessible, openWorkbench, test, upload } from "./support/page.js";

const amounts = (page) => page.locator("#values .amount");
const finished = (page) => expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");

/** A dense BoxQP from a fixed seed, whose search takes many seconds. */
function boxQP(n) {
  let seed = 1;
  const draw = () => {
    seed = (seed * 48271) % 2147483647;
    return (seed % 101) - 50;
  };
  const rows = Array.from({ length: n + 1 }, () => Array.from({ length: n }, draw));
  const lines = rows.map((row, i) => row.map((value, j) => (j < i - 1 ? rows[j + 1][i - 1] : value)).join(" "));
  return { name: "hard.in", mimeType: "text/plain", buffer: Buffer.from([n, ...lines].join("\n")) };
}

/** Stands in for the solver, and returns the sockets that the page has opened. */
async function script(page, maximize = false) {
  const sockets = [];
  const nodes = [{ label: "1" }, { label: "a" }];
  const structure = { maximize, nodes, aggregated: [[1, 2]], cliques: [{ nodes: [1, 2], separator: 1, parent: -1 }] };
  await page.routeWebSocket(/\/ws\/solve/, (socket) => {
    const query = new URL(socket.url()).searchParams;
    let seq = Number(query.get("from"));
    const send = (type, body) =>
      socket.send(
        JSON.stringify({ type: "batch", digest: "d", events: [{ seq: seq++, clique: -1, type, [type]: body }] }),
      );
    const end = (result) =>
      send("result", {
        ...{ status: "gap", equivalence: "unknown", x: { a: 1 }, dnn: null, message: "Scripted.", reason: "Because." },
        ...{ maximize, methods: { dnn: "", cpp: "", qop: "" }, timing: { seconds: 1 }, ...result },
      });
    socket.onMessage((message) => {
      if (JSON.parse(message).type === "stop") return;
      const timeLimit = Number(query.get("time_limit") ?? 20);
      socket.send(JSON.stringify({ type: "read", format: "qop", timeLimit, maxTimeLimit: 100 }));
      if (seq === 0) send("structure", structure);
      sockets.push({ query, send, end, drop: () => socket.close() });
    });
  });
  await page.goto("/");
  return async (index) => {
    await expect.poll(() => sockets.length).toBeGreaterThan(index);
    return sockets[index];
  };
}

test("a gap is blamed on its clique, in the graph, the list and a sentence", async ({ page }) => {
  await page.goto("/examples/convexity-lost");
  await expect(amounts(page)).toHaveText(["0.447214", "0.5", "0.5"]);
  await expect(page.locator("#how .methods dd")).toHaveCount(3);
  await expect(page.locator("#graph .hull.is-blamed title")).toHaveText("{1, a, b, c, d, e}");
  await expect(page.locator("#cliques .is-blamed")).toContainText("{1, a, b, c, d, e}has a gap");
  await expect(page.locator(".reason")).toContainText("not completely positive");
  await page.locator(".reason button").click();
  await expect(page.locator(".clique-detail .amount")).toHaveText(["0.447214", "0.5", "0.5"]);
  await expectAccessible(page);
  await page.locator("#step-first").click();
  await expect(page.locator(".is-blamed")).toHaveCount(0);
});

test("the CPP can side with the DNN", async ({ page }) => {
  await page.goto("/examples/cpp-gap");
  await expect(amounts(page)).toHaveText(["2.5", "2.5", "4"]);
  await expect(page.locator("#values svg text")).toHaveText("gap 1.5");
});

test("cross-check solves again, and a link keeps it", async ({ page, browser }) => {
  await openWorkbench(page);
  await expect(page.locator(".reason")).not.toContainText("own means");
  await page.getByRole("switch", { name: "Cross-check" }).check();
  await expect(page.locator(".reason")).toContainText("own means");
  await expect(page.locator("#values svg text")).toHaveText("DNN = CPP = QOP");
  await page.getByRole("button", { name: "Share" }).click();
  const link = page.locator("dialog[open] input").first();
  await expect(link).toHaveValue(/\/i\//);
  const other = await browser.newPage();
  await other.goto(await link.inputValue());
  await expect(other.getByRole("switch", { name: "Cross-check" })).toBeChecked();
  await expect(other.locator(".reason")).toContainText("own means");
  await other.close();
});

test("Stop keeps the best point of a real search", async ({ page }) => {
  test.slow();
  await openWorkbench(page);
  await upload(page, boxQP(160));
  await expect(page.locator("#closing .objective dd")).toHaveText(/\d/, { timeout: 30_000 });
  const seen = Number(await page.locator("#closing .objective dd").textContent());
  await page.getByRole("button", { name: "Stop" }).click();
  await finished(page);
  await expect(page.locator("#headline")).toContainText("The best value found is");
  expect(Number(await page.locator("#closing .objective dd").textContent())).toBeGreaterThanOrEqual(seen);
  await expect(page.locator("#longer")).toHaveText("Search again, up to 20 s");
  await expectAccessible(page);
});

test("the gap closes live, survives a dropped socket, and can be searched longer", async ({ page }) => {
  await page.clock.install();
  const socket = await script(page);
  const first = await socket(0);
  // A search is plotted only if it lasts, counted from when the page has its graph.
  await expect(page.locator("#counts")).toContainText("2");
  await page.clock.fastForward(1000);
  first.send("progress", { objective: null, bound: 2, nodes: 0, open: 1 });
  await expect(page.locator("#closing dd")).toHaveText(["none", "2", "open"]);
  first.send("progress", { objective: 10, bound: 8, nodes: 5, open: 1 });
  await expect(page.locator("#closing dd")).toHaveText(["10", "8", "20%"]);
  await first.drop();
  const second = await socket(1);
  expect(second.query.get("from")).toBe("1");
  const cut = { objective: 10, bound: 9, cpp: { lower: 2, upper: 10 }, stopped: true };
  second.send("progress", { objective: 10, bound: 2, nodes: 0, open: 1 });
  second.end(cut);
  await expect(page.locator("#closing dd")).toHaveText(["10", "9", "10%"]);
  await expect(page.locator("#step-count")).toHaveText("2 / 2");
  for (const [i, seconds] of ["60", "100"].entries()) {
    await page.getByRole("button", { name: `Search longer, up to ${seconds} s` }).click();
    const next = await socket(2 + i);
    expect(next.query.get("time_limit")).toBe(seconds);
    next.end(cut);
  }
  await finished(page);
  await expect(page.locator("#longer")).toBeHidden();
});

test("a second press of Stop gives up on a server that does not answer", async ({ page }) => {
  await (await script(page))(0);
  await page.locator("#stop").click();
  await expect(page.locator("#status")).toHaveText("Stopping…");
  await page.locator("#stop").click();
  await expect(page.locator("#headline")).toHaveText("Stopped");
});

test("a chordal bound is not passed off as the DNN value", async ({ page }) => {
  const cpp = { lower: 1, upper: 2 };
  const clique = { nodes: [1, 2], eta: null, cpp, qop: cpp, equivalence: "unknown", method: "chordal bound" };
  (await (await script(page))(0)).end({ objective: 2, bound: 1, cpp, cliques: [clique] });
  await expect(page.locator('#values [data-cone="dnn"] dd')).toHaveText(["unknown", /chordal bound.*only a bound/]);
});

const LINES = {
  "brackets, maximising": [
    true,
    { objective: 5, bound: 6, dnn: 8, cpp: { lower: 5, upper: 7 }, equivalence: "gap" },
    ["5 to 6", "5 to 7", "8"],
    ["gap ≥ 2"],
  ],
  "an infinite relaxation": [
    false,
    { status: "optimal", objective: 0, dnn: "-inf", cpp: { lower: "-inf", upper: "-inf" }, equivalence: "gap" },
    ["−∞", "−∞", "0"],
    ["−∞", "gap +∞"],
  ],
  "a DNN value that is only bracketed": [
    false,
    {
      status: "optimal",
      objective: 5,
      dnn_range: { lower: 3, upper: 4 },
      cpp: { lower: 5, upper: 5 },
      equivalence: "gap",
    },
    ["3 to 4", "5", "5"],
    ["gap ≥ 1"],
  ],
  "one side only": [
    false,
    { objective: 3, bound: null, cpp: { lower: null, upper: 3 } },
    ["unknown", "≤ 3", "≤ 3"],
    [],
  ],
  "a gap in the seventh digit": [
    false,
    { status: "optimal", objective: 1.000003, dnn: 1, cpp: { lower: 1, upper: 1 }, equivalence: "gap" },
    ["1", "1", "1.000003"],
    ["gap 3×10⁻⁶"],
  ],
};
for (const [name, [maximize, result, values, notes]] of Object.entries(LINES)) {
  test(`the number line with ${name}`, async ({ page }) => {
    (await (await script(page, maximize))(0)).end(result);
    await expect(amounts(page)).toHaveText(values);
    await expect(page.locator("#values svg text")).toHaveText(notes);
  });
}
