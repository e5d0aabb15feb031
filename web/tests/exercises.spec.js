import { test as lenient } from "@playwright/test";
import { check, enter, feedback, field, node } from "./support/answering.js";
import { expect, expectAccessible, test } from "./support/page.js";

const KINDS = ["block-clique", "elimination", "leaf", "rules", "completion", "gap", "curve"];
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

const button = (page, name) => page.getByRole("button", { name, exact: true });
const expectVerdict = (page, status) => expect(feedback(page)).toHaveAttribute("data-status", status);
const expectNoOverflow = async (page) =>
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);

/** What typesetting must keep of a formula: every name, digit, sign and bracket, in order. */
const symbols = (text) =>
  text
    .replace(/#.*|[\s*·^/]/g, "")
    .replaceAll("−", "-")
    .replaceAll("≤", "<=")
    .replaceAll("≥", ">=");

/** The first variant whose solution has an answer in the given field, if one is given. */
async function variant(request, kind, level, needed) {
  for (let seed = 1; ; seed++) {
    const path = `/exercises/${kind}/${level}/${seed}`;
    const [{ question }, { solution }] = await Promise.all(
      ["", "/solution"].map(async (tail) => (await request.get(`/api${path}${tail}`)).json()),
    );
    if (!needed || solution.answer[needed]?.length) return { path, question, solution };
  }
}

for (const [level, by, device] of [
  [1, "keyboard", {}],
  [2, "mouse", { colorScheme: "dark" }],
  [3, "touch", PHONE],
]) {
  test.describe(`level ${level} by ${by}`, () => {
    test.use(device);
    for (const kind of KINDS) {
      test(`${kind} is answered, and nothing of the answer arrives before`, async ({ page, request }) => {
        const { path, question, solution } = await variant(request, kind, level, kind === "block-clique" && "mend");
        const { hint } = await (await request.get(`/api${path}/hints/1`)).json();
        const bodies = [];
        page.on("response", (response) => bodies.push(response.text()));
        await page.goto(path);
        if (question.algebra) {
          // An editable product is shown even while its cost is 0.
          const set = symbols(await page.locator(".ex-problem").textContent()).replace(/\+0[a-z]{2}/g, "");
          expect(set).toBe(symbols(question.algebra));
          await expect(page.locator(".ex-editable")).toHaveCount(question.fields.filter((f) => f.initial).length);
        }
        await enter(page, question, solution.answer, by);
        const received = (await Promise.all(bodies)).join("\n");
        expect(received).toContain(question.prompt[0].slice(0, 20));
        for (const secret of [hint, ...solution.steps]) expect(received).not.toContain(secret);
        const shown = ["kind", "level", "title", "prompt", "graph", "algebra", "matrix", "fields", "hints"];
        expect(shown).toEqual(expect.arrayContaining(Object.keys(question)));

        await check(page);
        await expectVerdict(page, "right");
        await expectNoOverflow(page);
        if (level > 1) await expectAccessible(page);
      });
    }
  });
}

test("the header leads to seven kinds at three levels, and a variant has a lasting address", async ({ page }) => {
  await page.setViewportSize(PHONE.viewport);
  await page.goto("/");
  await expectNoOverflow(page);
  await page.getByRole("button", { name: "More", exact: true }).click();
  await page.getByRole("link", { name: "Exercises" }).click();
  await expect(page.locator(".ex-kind a")).toHaveCount(21);
  await expect(page.getByRole("link", { name: "Make an assignment" })).toHaveAttribute("href", "/teach");
  await expectNoOverflow(page);
  await expectAccessible(page);
  await page.locator('a[href$="/leaf/3"]').click();
  await expect(page).toHaveURL(/\/exercises\/leaf\/3\/\d+$/);
  const problem = await page.locator(".ex-problem").textContent();
  await expect(page.locator(".ex-problem msup").first()).toBeVisible();
  await page.reload();
  await expect(page.locator(".ex-problem")).toHaveText(problem);
});

test("a mistake is named, hints come singly, and the solution opens in the step player", async ({ page, request }) => {
  const { path, question, solution } = await variant(request, "elimination", 2);
  await page.goto(path);
  await check(page);
  await expectVerdict(page, "unreadable");
  await enter(page, question, { ...solution.answer, order: solution.answer.order.toReversed() });
  await check(page);
  await expectVerdict(page, "wrong");
  await expect(field(page, "order")).toHaveClass(/is-blamed-field/);
  for (let n = 1; n <= question.hints; n++) {
    await button(page, `Hint ${n} of ${question.hints}`).click();
    await expect(page.locator(".ex-hints li")).toHaveCount(n);
  }
  await button(page, "Solution").click();
  await expect(page.locator(".ex-solution li")).toHaveCount(solution.steps.length);
  await expectAccessible(page);
  const opened = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Open in the step player" }).click();
  await expect((await opened).locator("#step-count")).toHaveText(/^1 \/ \d+$/);
});

test("an edge is dragged, survives a reload and is taken back; one that exists is refused", async ({
  page,
  request,
}) => {
  const { path, question, solution } = await variant(request, "block-clique", 1, "mend");
  await page.goto(path);
  await enter(page, question, { verdict: ["no"], mend: [question.graph.edges[0].join("-")] });
  await expect(page.getByText("are joined already")).toBeVisible();
  const [a, b] = solution.answer.mend[0].split("-");
  await node(page, a).dragTo(node(page, b));
  await page.reload();
  await expect(page.locator(".ex-added path")).toHaveCount(1);
  await page.getByRole("button", { name: /^Remove/ }).click();
  await expect(page.locator(".ex-added path")).toHaveCount(0);
});

async function assign(request, plan = {}) {
  const items = [
    { kind: "leaf", level: 1 },
    { kind: "elimination", level: 1 },
  ];
  const reply = await request.post("/api/class/assignments", {
    data: { title: "Week 3", attempts: 3, items, ...plan },
  });
  return (await reply.json()).assignment.code;
}

async function join(page, code, name) {
  await page.goto("/exercises");
  await page.getByLabel("Have a join code?", { exact: true }).and(page.locator("input")).fill(code.toLowerCase());
  await button(page, "Join").click();
  await expect(page.locator("#join-found")).toHaveText("Week 3 · 2 questions");
  await page.getByLabel("Your name").fill(name);
  await page.keyboard.press("Enter");
  await expect(page.locator("#work-score")).toHaveText("0 of 2 points");
}

const openTask = (page, number) =>
  page
    .locator("#tasks button")
    .nth(number - 1)
    .click();

async function guess(page, text) {
  for (const input of await page.locator(".ex-fields input").all()) await input.fill(text);
  await check(page);
}

/** The cut nodes, and the cliques farthest from node 1 first, from the drawing's data alone. */
function eliminate({ fields }) {
  const { options } = fields.find(({ type }) => type === "order");
  const all = options.flatMap(({ nodes }) => nodes);
  const reached = new Set(["1"]);
  const order = new Set();
  for (const label of reached) {
    for (const { value, nodes } of options.filter(({ nodes }) => nodes.includes(label))) {
      order.add(value);
      for (const each of nodes) reached.add(each);
    }
  }
  return { cut: [...new Set(all.filter((label, i) => all.indexOf(label) !== i))], order: [...order].reverse() };
}

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a student joins, answers, reloads and goes on from another device", async ({ page, request, browser }) => {
    const code = await assign(request, { closesAt: new Date(Date.now() + 20 * 60_000).toISOString() });
    const arrived = page.waitForResponse("**/api/class/work");
    await join(page, code, "<b>Ada</b>");
    const work = await (await arrived).json();
    expect(JSON.stringify(work)).not.toMatch(/"(seed|solution|steps|answer)"/);
    await expect(page.locator("#work-eyebrow")).toContainText("<b>Ada</b>");
    await expect(page.locator("#work-closing")).toContainText("in 20 minutes");

    await openTask(page, 1);
    const note = page.locator(".ex-answer > .ex-note");
    await guess(page, "banana");
    await expectVerdict(page, "unreadable");
    await expect(note).toHaveText("3 attempts left");
    await guess(page, "977");
    await expect(note).toHaveText("2 attempts left");
    await check(page);
    await button(page, "Hint 1 of 3").click();
    await expect(page.locator(".ex-hints li")).toHaveCount(1);
    await page.reload();
    await expect(note).toHaveText("2 attempts left");
    await expect(page.locator(".ex-fields input").first()).toHaveValue("977");
    await expect(page.locator(".ex-hints li")).toHaveCount(1);
    await button(page, "Give up").click();
    await expectAccessible(page);
    await button(page, "Give up and show it").click();
    await expect(page.locator(".ex-solution")).toBeVisible();

    await button(page, "Next question").click();
    await enter(page, work.tasks[1].question, eliminate(work.tasks[1].question), "touch");
    await check(page);
    await button(page, "See my results").click();
    await page.getByText("Show my link and QR code").click();
    await expect.poll(() => page.getByAltText("QR code").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
    await expectNoOverflow(page);
    await expectAccessible(page);

    const laptop = await browser.newPage();
    await laptop.goto(await page.getByLabel("Your link", { exact: true }).inputValue());
    await expect(laptop.locator("#tasks small")).toHaveText(["Solution seen", "Right, in 1 attempt"]);
    await laptop.close();
    await page.goto("/exercises");
    await page.getByRole("link", { name: "Continue Week 3 as <b>Ada</b>" }).click();
    await expect(page.locator("#work-score")).toHaveText("1 of 2 points");
  });

  test("a finger drags an edge without scrolling the page", async ({ page, request }) => {
    const { path, question, solution } = await variant(request, "block-clique", 3, "mend");
    await page.goto(path);
    await enter(page, question, { verdict: ["no"] }, "touch");
    await button(page, "Add on the drawing").tap();
    const ends = await Promise.all(solution.answer.mend[0].split("-").map((label) => node(page, label).boundingBox()));
    const [from, to] = ends.map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 }));
    const screen = await page.context().newCDPSession(page);
    for (const [type, ...touchPoints] of [
      ["touchStart", from],
      ["touchMove", { x: from.x, y: from.y - 40 }],
      ["touchMove", to],
      ["touchEnd"],
    ]) {
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await expect(field(page, "mend").locator(".ex-chip")).toHaveText(solution.answer.mend[0].replace("-", "–"));
  });

  test("an open question closes at the closing time", async ({ page, request }) => {
    const plan = {
      title: "Week 3",
      closesAt: new Date(Date.now() + 3_600_000),
      items: Array(2).fill({ kind: "leaf", level: 1 }),
    };
    const { secret, assignment } = await (await request.post("/api/class/assignments", { data: plan })).json();
    await page.clock.install();
    await join(page, assignment.code, "Bo");
    await openTask(page, 1);
    await expect(button(page, "Check")).toBeVisible();
    // The server's clock cannot be moved, so the teacher closes it as the page's clock passes the time.
    await request.patch("/api/class/assignment", {
      data: { closed: true },
      headers: { Authorization: `Bearer ${secret}` },
    });
    await page.clock.fastForward("01:00:01");
    await expect(page.locator("#work-closing")).toContainText("is closed");
    await expect(button(page, "Check")).toBeHidden();
    await expect(button(page, "Solution")).toBeVisible();
  });
});

// These requests fail on purpose, which the browser logs.
lenient(
  "an answer counts once when its reply is lost, and is sent after a reload if it was lost itself",
  async ({ page, request }) => {
    await join(page, await assign(request), "Cy");
    await openTask(page, 1);
    const note = page.locator(".ex-answer > .ex-note");
    const loseReply = async (route) => {
      await route.fetch();
      await route.abort();
    };
    await page.route("**/answer", loseReply, { times: 2 });
    await guess(page, "977");
    await expectVerdict(page, "waiting");
    await expectVerdict(page, "wrong");
    await expect(note).toHaveText("2 attempts left");

    await page.route("**/answer", (route) => route.abort(), { times: 1 });
    await guess(page, "978");
    await expectVerdict(page, "waiting");
    await page.reload();
    await expect(note).toHaveText("1 attempt left");
  },
);

lenient("a wrong code and a broken link say what to do", async ({ page }) => {
  await page.goto("/join#0000-0000");
  await expect(page.getByRole("alert").filter({ hasText: /./ })).toContainText("code");
  await expectAccessible(page);
  await page.goto("/work#SHORT");
  await expect(page.getByRole("link", { name: "Join with a code" })).toBeVisible();
});

test("a gap question's problem and graph follow the student's numbers", async ({ page }) => {
  const type = (name, text) => field(page, name).getByRole("textbox").fill(text);
  const expectProblem = (text) =>
    expect.poll(async () => symbols(await page.locator(".ex-problem").textContent())).toContain(symbols(text));
  await page.goto("/exercises/gap/1/5");
  await type("bound", "9,5");
  await expectProblem("c^2 - 19 c + 90 >= 0  c >= 9.5");
  await page.goto("/exercises/gap/2/5");
  await type("square-g", "25/2");
  await type("bound", "two");
  await expect(page.locator(".ex-editable")).toHaveText(["25/2", "2", "?"]);
  await expectProblem("a^2 - 6 a*g + 5 g^2 >= 0  a >= ? g");

  await page.goto("/exercises/gap/3/5");
  const drawn = async () => (await page.locator(".ex-drawing .edges").getAttribute("d")).match(/M/g).length;
  expect(await drawn()).toBe(9);
  await type("ab", "1");
  await type("df", "0");
  await expectProblem("0 d*f + 2 e*f + 1 a*b");
  await expect(page.locator(".ex-added path")).toHaveCount(1);
  expect(await drawn()).toBe(8);
});

test("each section of Learn leads to an exercise", async ({ page, request }) => {
  await page.goto("/learn");
  const order = await page
    .locator(".learn > :is(h2, .practise)")
    .evaluateAll((all) => all.map(({ tagName }) => tagName));
  expect(order.join("")).toMatch(/^(H2P+)+$/);
  for (const link of await page.locator(".practise a").all()) {
    expect((await request.get(await link.getAttribute("href"))).ok()).toBe(true);
  }
});
