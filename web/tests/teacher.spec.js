import { button, test } from "./support/classroom.js";
import { expect, expectAccessible } from "./support/page.js";

const KINDS = ["block-clique", "elimination", "leaf", "rules", "completion", "gap"];

async function assign(api, kinds = ["leaf"]) {
  const items = kinds.map((kind) => ({ kind, level: 1 }));
  const { secret, assignment } = await api("POST", "/assignments", null, { title: "Week 3", attempts: 3, items });
  return { secret, join: (name) => api("POST", "/join", null, { code: assignment.code, name }) };
}

const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

test("one press makes an assignment, which the device remembers until told to forget", async ({ page, at }) => {
  await page.goto(at("/teach"));
  await button(page, "Create the assignment").click();
  await expect(page.locator("#desk .tally")).toHaveCount(3);
  await expect(page.getByText("Keep your teacher link.")).toBeVisible();
  await button(page, "Show the teacher link").click();
  await expect(page.locator("#secret-link")).toHaveValue(/\/teach#\w{26}$/);
  await page.getByRole("link", { name: "All assignments" }).click();
  await page.getByRole("button", { name: /^Block-clique graphs/ }).click();
  // The box is unticked until the board has loaded.
  const remembering = page.getByLabel("Remember it on this device");
  await expect(remembering).toBeChecked();
  await remembering.uncheck();
  await page.reload();
  await expect(page.locator("#desk .tally")).toHaveCount(3);
  await expect(remembering).not.toBeChecked();
  await page.getByRole("link", { name: "All assignments" }).click();
  await expect(button(page, "Create the assignment")).toBeEnabled();
  await expect(page.locator("#remembered")).toBeHidden();
});

test.describe("in Sydney", () => {
  test.use({ timezoneId: "Australia/Sydney" });

  test("the form names its faults, and a closing time is local", async ({ page, at }) => {
    await page.goto(at("/teach"));
    const create = button(page, "Create the assignment");
    const closes = page.locator("#plan-closes");
    await button(page, "None").click();
    await create.click();
    await expect(page.locator("#plan-error")).toHaveText("Choose at least one question.");
    await page.getByLabel("An example from the gallery").selectOption("pentagon");
    await button(page, "Add the example").click();
    await expect(page.getByLabel("Title of question 1")).toHaveValue("The pentagon");
    for (const [time, fault] of [
      ["2001-01-01T09:00", "has passed"],
      ["2034-10-01T02:30", "clocks skip"],
    ]) {
      await closes.fill(time);
      await create.click();
      await expect(page.locator("#plan-error")).toContainText(fault);
    }
    await closes.fill("2034-01-10T09:00");
    const [response] = await Promise.all([page.waitForResponse(/assignments$/), create.click()]);
    expect(Date.parse((await response.json()).assignment.closesAt)).toBe(Date.parse("2034-01-09T22:00:00Z"));
    await expect(page.locator("#desk-terms")).toContainText(/Jan 10, 2034 at 9:00/);
    await button(page, "Closing time").click();
    await expect(page.locator("#closing-time")).toHaveValue("2034-01-10T09:00");
    await button(page, "No closing time").click();
    await expect(page.locator("#desk-terms")).toContainText("Open");
  });
});

test("the board is fetched while sockets fail, and goes live again", async ({ page, at, api }) => {
  const { secret, join } = await assign(api);
  let [refusing, open] = [false, null];
  await page.routeWebSocket(/\/ws\/class$/, (socket) => {
    open = socket;
    if (refusing) socket.close();
    else socket.connectToServer();
  });
  await page.goto(at(`/teach#${secret}`));
  await expect(page.locator("#desk-link")).toHaveText("Live");
  refusing = true;
  await open.close();
  await join("Ada");
  await expect(page.locator("#desk-totals")).toContainText("1 joined");
  await expect(page.locator("#desk-link")).toHaveText("Reconnecting…");
  refusing = false;
  await expect(page.locator("#desk-link")).toHaveText("Live");
  await join("Ben");
  await expect(page.locator("#desk-totals")).toContainText("2 joined");
});

test("a link that is cut short says so", async ({ page, at, api }) => {
  const { secret } = await assign(api);
  await page.goto(at(`/teach#${secret.slice(0, 20)}`));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("No assignment has this link");
  await page.goto(at(`/teach#${secret}`));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Week 3");
});

test("among 300 students one can be found and removed, and an update keeps the focus", async ({ page, at, api }) => {
  const { secret, join } = await assign(api);
  for (let i = 1; i < 300; i++) await join(i === 200 ? "Éloïse" : `Name ${i}`);
  await page.goto(at(`/teach#${secret}`));
  const rows = page.locator("#roster-rows tr");
  await button(page, "Student 250").focus();
  await join("Last");
  await expect(rows).toHaveCount(300);
  await expect(button(page, "Student 250")).toBeFocused();
  await page.getByLabel("Show names").check();
  await page.getByLabel("Find a name").fill("eloi");
  await expect(rows).toHaveCount(1);
  await button(page, "Éloïse #200").click();
  await button(page, "Remove the student").click();
  await button(page, "Remove").click();
  await expect(page.locator("#desk-totals")).toContainText("299 joined");
  await button(page, "Show on the projector").click();
  await expect(page.locator("#projector-code")).toBeVisible();
  expect(await page.content()).not.toContain("Name 1");
});

test("the worksheet prints its drawings, and its key from a new page", async ({ page, at, api }) => {
  const { secret } = await assign(api, ["elimination"]);
  await page.goto(at(`/teach#${secret}`));
  const [sheet] = await Promise.all([page.context().waitForEvent("page"), button(page, "Worksheet and key").click()]);
  const pages = async () => {
    await expect(button(sheet, "Print")).toBeEnabled();
    return (await sheet.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g).length;
  };
  // The question and its key would fit on one page together.
  expect(await pages()).toBe(2);
  expect(sheet.url()).not.toContain(secret);
  const [{ question, solution }] = (await api("GET", "/assignment/worksheet?version=1", secret)).questions;
  await expect(sheet.locator("#worksheet-sheets .ex-node")).toHaveCount(question.graph.nodes.length);
  await expect(sheet.locator("#worksheet-sheets .is-picked")).toHaveCount(0);
  await expect(sheet.locator("#worksheet-keys .ex-node.is-picked text")).toHaveText(solution.answer.cut);
  await sheet.getByLabel("Versions").selectOption("3");
  expect(await pages()).toBe(6);
  await sheet.getByLabel("With the key").uncheck();
  expect(await pages()).toBe(3);
});

for (const [colorScheme, width, height] of [
  ["light", 360, 740],
  ["dark", 1024, 768],
]) {
  test(`every view fits and is accessible: ${colorScheme}, ${width} wide`, async ({ page, at, api }) => {
    test.slow();
    const { secret, join } = await assign(api, KINDS);
    const student = await join("W".repeat(40));
    await api("POST", "/work/3/answer", student.secret, { key: "1", answer: { eta: ["777"], diagonal: ["888"] } });
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    async function inspect(ready) {
      await expect(ready).toBeVisible();
      expect(await overflows(page)).toBe(false);
      await expectAccessible(page);
    }
    await page.goto(at("/teach"));
    await inspect(button(page, "Warm-up"));
    await page.goto(at(`/teach#${secret}`));
    await page.getByLabel("Show names").check();
    await inspect(page.locator("#roster"));
    await page.getByRole("button", { name: /^Student 1, question 3/ }).click();
    await inspect(page.locator("#review .ex-solution"));
    await button(page, "Close").click();
    await button(page, "Show on the projector").click();
    await inspect(page.locator("#projector img"));
    for (const part of ["#projector-code", "#projector img"])
      await expect(page.locator(part)).toBeInViewport({ ratio: 1 });
    await page.keyboard.press("ArrowRight");
    await inspect(page.locator("#projector-questions"));
    await page.goto(at(`/teach/worksheet#${secret}`));
    await inspect(page.locator("#worksheet-keys .paper"));
  });
}
