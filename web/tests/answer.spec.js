import { answered, expect, expectAccessible, openWorkbench, paste, test, upload } from "./support/page.js";

test.use({ viewport: { width: 1280, height: 720 } });

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const range = (n) => Array.from({ length: n }, (_, i) => i);

for (const slug of ["four-cliques", "pentagon", "cpp-gap"]) {
  test(`the headline, the point and the reason of ${slug} are in order above the fold`, async ({ page }) => {
    await page.goto(`/examples/${slug}`);
    await answered(page);
    const tops = [];
    for (const part of ["#headline", "#point", "#values", "#why"]) {
      await expect(page.locator(part)).toBeInViewport({ ratio: 1 });
      tops.push((await page.locator(part).boundingBox()).y);
    }
    expect(tops).toEqual(tops.toSorted((a, b) => a - b));
    for (const name of ["DNN doubly nonnegative", "CPP completely positive", "QOP quadratic problem"])
      await expect(page.locator("#values")).toContainText(name);
  });
}

test("a value that all three share is said once", async ({ page }) => {
  await openWorkbench(page);
  const said = await page.locator("#words, #point, #values, #why").allInnerTexts();
  expect(said.join(" ").match(/2\.59534/g)).toHaveLength(1);
});

test("a long point has its nonzeros first, and can be searched", async ({ page }) => {
  await openWorkbench(page);
  // Each x is at its target, or at 0 if that is negative.
  const targets = { 17: 3, 38: 5 };
  const terms = range(40).map((i) => `(x${i} - (${targets[i] ?? -1}))^2`);
  await paste(page, `minimize ${terms.join("\n + ")}`);
  await expect(page.locator(".point-count")).toHaveText("2 of 40 nonzero");
  await expect(page.locator("#point dt").nth(0)).toHaveText("x17");
  await expect(page.locator("#point dt").nth(1)).toHaveText("x38");
  await expect(page.locator("#why")).toBeInViewport({ ratio: 1 });
  await page.getByRole("searchbox", { name: "Find a variable" }).click();
  await page.keyboard.type("X38");
  await expect(page.locator("#point dl div")).toHaveText(["x385"]);
  await expectAccessible(page);
});

test("a graph problem is answered on the user's own graph", async ({ page }) => {
  // A wheel with a rim of five: its hub makes triangles, and no two neighbours on the rim are in a stable set.
  const edges = range(5).flatMap((i) => [
    [`r${i}`, `r${(i + 1) % 5}`],
    ["hub", `r${i}`],
  ]);
  await openWorkbench(page);
  await upload(page, file("wheel.dot", `graph { ${edges.map((edge) => edge.join(" -- ")).join("; ")} }`));
  await expect(page.locator("#headline")).toHaveText("What should be solved on this graph?");
  await answered(page);
  expect(await page.locator("#answer").innerText()).not.toMatch(/minimum/);

  const marked = async () => {
    await answered(page);
    const chosen = await page.locator("#network .is-chosen text").allTextContents();
    expect(await page.locator(".members.is-chosen li").allTextContents()).toEqual(chosen);
    const ends = edges.map((edge) => edge.filter((end) => chosen.includes(end)).length);
    const drawn = (await page.locator("#network .marked").getAttribute("d")).split("M").length - 1;
    return {
      nodes: chosen.length,
      within: ends.filter((n) => n === 2).length,
      across: ends.filter((n) => n === 1).length,
      drawn,
    };
  };
  await button(page, "Find a maximum clique").click();
  await expect(page.locator("#headline")).toHaveText("The maximum clique has 3 nodes");
  await expect(page.locator("#network .node")).toHaveCount(6);
  expect(await marked()).toMatchObject({ nodes: 3, within: 3, drawn: 3 });
  await expectAccessible(page);
  await button(page, "Stable set").click();
  await expect(page.locator("#headline")).toHaveText("The maximum stable set has 2 nodes");
  expect(await marked()).toMatchObject({ nodes: 2, within: 0, drawn: 0 });
  await button(page, "Maximum cut").click();
  await expect(page.locator("#headline")).toHaveText("The maximum cut has 7 edges");
  expect(await marked()).toMatchObject({ across: 7, drawn: 7 });

  await button(page, "Graph").click();
  await page.reload();
  await answered(page);
  await expect(button(page, "Graph")).toHaveAttribute("aria-pressed", "true");
  await button(page, "Your graph").click();
  await paste(page, "minimize (a - 1)^2");
  await expect(button(page, "Your graph")).toBeHidden();
  await expect(page.locator("#graph")).toBeVisible();
});

test("a dense problem opens as its matrix, and is offered no flood of edges", async ({ page }) => {
  const pairs = range(30).flatMap((i) =>
    range(i)
      .filter((j) => (i * j + i + j) % 3)
      .map((j) => `x${j}*x${i}`),
  );
  const squares = range(30).map((i) => `40 x${i}^2 - x${i}`);
  await openWorkbench(page);
  await upload(page, file("dense.qop", `minimize ${[...squares, ...pairs].join("\n + ")}`));
  await expect(button(page, "Matrix")).toHaveAttribute("aria-pressed", "true");
  await answered(page);
  const sheet = await page.locator("#matrix .frame").first().boundingBox();
  await page.mouse.move(sheet.x + sheet.height / 60, sheet.y + sheet.height / 60);
  await expect(page.locator("#matrix-entry")).toHaveText("x0² has the coefficient 40");
  await expectAccessible(page);
  await button(page, "Graph").click();
  await expect(page.locator("#sketch-class")).toContainText(/chordal/i);
  await expect(page.locator("#sketch-extend")).toBeHidden();
});
