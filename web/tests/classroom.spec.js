// A whole lesson, through the pages. To play it on a running server:
//   BROWSER_TEST_URL=https://HOST/PATH npx playwright test tests/classroom.spec.js
import { button, columnsOf, download, solveElimination, solveLeaf, test } from "./support/classroom.js";
import { expect, expectAccessible, write } from "./support/page.js";

const FORMULA = '=1+1,"<img src=x onerror=alert(1)>"';
const OWN = "minimize a^2 + 2b^2 + a*b\nsubject to\n  a + b = 1\n";

/** A student has s f + c, where f is OWN's objective, whose least value is 7/8. */
function solveOwn({ algebra }) {
  const objective = algebra.split("subject to")[0];
  const scale = Number(/(\d+)\s*\*?\s*a\^2/.exec(objective)[1]);
  const shift = Number(/(?:minimize|\+)\s+(\d+)\s*(?:\+|$)/.exec(objective)[1]);
  return (7 / 8) * scale + shift;
}

async function check(page, heading) {
  await Promise.all([page.waitForResponse(/\/answer$/), button(page, "Check").click()]);
  await expect(page.locator(".ex-feedback strong")).toHaveText(heading);
}

const openQuestion = (page, number) =>
  page
    .locator("#task-pills button:visible, #tasks button:visible")
    .nth(number - 1)
    .click();

async function eliminate(page, { cut, order }) {
  await openQuestion(page, 1);
  for (const node of cut) await button(page, `Node ${node}`).click();
  await button(page, "Order cliques").click();
  for (const { label } of order) await button(page, `Clique ${label}`).click();
}

async function fillLeaf(page, { eta, diagonal }) {
  await openQuestion(page, 2);
  await page.locator("#field-eta").fill(eta);
  await page.locator("#field-diagonal").fill(diagonal);
}

test("a teacher and three students get from an empty form to a correct CSV", async ({ page, at, api, phone }) => {
  test.slow();
  const requested = [];
  page.on("request", (request) => requested.push(request.url(), request.headers().referer));

  await test.step("the teacher picks two kinds, and adds the workbench's problem", async () => {
    await page.goto(at("/exercises"));
    await page.getByRole("link", { name: "Make an assignment" }).click();
    await button(page, "Remove question 1").click();
    await page.getByLabel("Title", { exact: true }).fill("Week 3 <b>");
    await page.getByLabel("Attempts for each question").selectOption("2");
    await page.getByRole("link", { name: "workbench", exact: true }).click();
    await expect(page.locator("#answer")).toHaveAttribute("data-phase", "done");
    await write(page, OWN);
    await expect(page.locator("#answer")).toContainText("0.875");
    await button(page, "Share").click();
    await page.getByRole("link", { name: "Make an exercise" }).click();
    await page.getByLabel("Title of question 3").fill("Our segment");
    await expect(page.locator("#plan-count")).toHaveText("3 questions · 3 points");
    await button(page, "Create the assignment").click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Week 3 <b>");
  });

  const [teacherLink, joinLink] = (await download(page, "Save the teacher link as a file")).match(/^http\S+/gm);
  const secret = new URL(teacherLink).hash.slice(1);
  await button(page, "Show on the projector").click();
  const code = await page.locator("#projector-code").textContent();

  async function join(url, name) {
    const student = await phone(url);
    if (url !== joinLink) await student.getByLabel("Join code").fill(code.toLowerCase());
    await student.getByLabel("Your name").fill(name);
    await button(student, "Join").click();
    await expect(student.locator("#work-eyebrow")).toContainText(name);
    const { tasks } = await api("GET", "/work", new URL(student.url()).hash.slice(1));
    const [tree, leaf, own] = tasks.map(({ question }) => question);
    return { page: student, tree: solveElimination(tree), leaf: solveLeaf(leaf), own: solveOwn(own) };
  }
  const first = await join(joinLink, "Zoë Lee");
  const second = await join(at("/join"), "Zoë Lee");
  const third = await join(joinLink, FORMULA);
  await expect(page.locator("#projector")).toContainText("3 joined · 0 finished");

  await test.step("the first is right throughout, and an unreadable answer costs her nothing", async () => {
    await eliminate(first.page, first.tree);
    await check(first.page, "Right");
    await fillLeaf(first.page, { ...first.leaf, eta: "no idea" });
    await check(first.page, "Not checked yet");
    await fillLeaf(first.page, first.leaf);
    await check(first.page, "Right");
    await openQuestion(first.page, 3);
    await first.page.getByLabel("It has an optimal value").check();
    await first.page.locator("#field-value").fill(String(first.own).replace(".", ","));
    await first.page.getByLabel(/^Yes/).check();
    await check(first.page, "Right");
  });

  await test.step("her namesake errs, takes a hint, and finishes the question on another phone", async () => {
    await fillLeaf(second.page, { eta: "777", diagonal: "888" });
    await check(second.page, "Not quite");
    await second.page.getByRole("button", { name: /^Hint 1/ }).click();
    await expect(second.page.locator(".ex-hints li")).toHaveCount(1);
    const other = await phone(second.page.url());
    await fillLeaf(other, second.leaf);
    await check(other, "Right");
  });

  await test.step("the third gets one right, and spends both attempts on another", async () => {
    await eliminate(third.page, third.tree);
    await check(third.page, "Right");
    for (const eta of ["777", "555"]) {
      await fillLeaf(third.page, { eta, diagonal: "888" });
      await check(third.page, "Not quite");
    }
  });

  await test.step("the room sees progress and the commonest wrong answer, but no name and no secret", async () => {
    await button(page, "Results").click();
    const leaf = page.locator("#projector .tally").nth(1);
    await expect(leaf.locator(".tally-counts li")).toHaveText(["2 right", "0 trying", "1 missed", "0 not begun"]);
    await expect(leaf.locator(".tally-answers li")).toHaveText([/^2×.*777.*888/]);
    await expect(page.locator("#projector")).toContainText("3 joined · 1 finished");
    const visible = [page.url(), await page.content(), await page.locator("#secret-link").inputValue()].join();
    for (const hidden of [secret, "Zoë", "onerror"]) expect(visible).not.toContain(hidden);
    await expectAccessible(page);
    await button(page, "Leave").click();
  });

  await test.step("names show on request, as text", async () => {
    await expect(page.locator("#desk .tally-answers li")).toHaveText([/^2×.*777/, /^1×.*555/]);
    const names = page.locator("#roster-rows th button");
    await expect(names).toHaveText(["Student 1", "Student 2", "Student 3"]);
    await page.getByLabel("Show names").check();
    await expect(names).toHaveText(["Zoë Lee #1", "Zoë Lee #2", `${FORMULA} #3`]);
    await expect(page.locator("#roster img")).toHaveCount(0);
  });

  await test.step("the teacher closes, and the tables hold what was played", async () => {
    await button(page, "Close now").click();
    await button(page, "Close it").click();
    await expect(button(page, "Reopen")).toBeVisible();
    await third.page.reload();
    await expect(third.page.locator("#work-closing")).toContainText("closed");

    const students = await download(page, "Per student");
    expect(columnsOf(students, "student", "name", "score", "out_of", "q1", "q2", "q3", "attempts", "hints")).toEqual([
      ["1", "Zoë Lee", "3", "3", "1", "1", "1", "3", "0"],
      ["2", "Zoë Lee", "1", "3", "0", "1", "0", "2", "1"],
      ["3", `'${FORMULA}`, "1", "3", "1", "0", "0", "3", "0"],
    ]);
    const questions = await download(page, "Per student and question");
    expect(columnsOf(questions, "student", "question", "state", "attempts").map(String)).toEqual([
      ...["1,1,right,1", "1,2,right,1", "1,3,right,1"],
      ...["2,1,new,0", "2,2,right,2", "2,3,new,0"],
      ...["3,1,right,1", "3,2,failed,2", "3,3,new,0"],
    ]);
    expect(columnsOf(await download(page, "Per question"), "title", "right", "first_try", "failed", "new")).toEqual([
      ["Cut nodes and order", "2", "2", "0", "1"],
      ["Solve a leaf", "2", "1", "1", "0"],
      ["Our segment", "1", "1", "0", "2"],
    ]);
  });

  await test.step("deleting asks first, and reaches the teacher's other device", async () => {
    const other = await phone(teacherLink);
    await button(page, "Delete the assignment").click();
    await button(page, "Cancel").click();
    await other.reload();
    await expect(other.locator("#desk-totals")).toContainText("3 joined");
    await button(page, "Delete the assignment").click();
    await button(page, "Delete for good").click();
    for (const each of [page, other]) {
      await expect(each.getByRole("heading", { level: 1 })).toHaveText("The assignment is deleted");
    }
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(secret);
    const headers = { Authorization: `Bearer ${new URL(first.page.url()).hash.slice(1)}` };
    expect((await page.request.get(at("/api/class/work"), { headers })).status()).toBe(401);
  });

  expect(requested.join()).not.toContain(secret);
});
