import { button, download, test } from "./support/classroom.js";
import { expect, expectAccessible } from "./support/page.js";

const PRINTABLE = `${String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i))}é€`;
const KINDS = ["block-clique", "elimination", "leaf", "rules", "completion", "gap", "curve"];

/** Types every printable key into each text field that shows, as far as its length allows. */
async function typeEverywhere(place, count) {
  const fields = place
    .locator("textarea, input:is([type=text], [type=search], :not([type]))")
    .and(place.locator(":visible:not([readonly])"));
  await expect(fields).toHaveCount(count);
  for (const field of await fields.all()) {
    const most = Number((await field.getAttribute("maxlength")) ?? PRINTABLE.length);
    for (let from = 0; from < PRINTABLE.length; from += most) {
      const keys = PRINTABLE.slice(from, from + most);
      await field.fill("");
      await field.pressSequentially(keys);
      await expect(field).toHaveValue(keys);
    }
  }
}

test("every printable key works in every field", async ({ page, at, api }) => {
  test.slow();
  await page.goto(at("/teach"));
  await button(page, "None").click();
  await button(page, "Write your own").click();
  await page.getByText("Student numbers and roster").click();
  await typeEverywhere(page, 5);

  const { secret, assignment } = await api("POST", "/assignments", null, {
    askId: true,
    items: [{ kind: "leaf", level: 1 }],
  });
  const student = await api("POST", "/join", null, { code: assignment.code, name: "Ada", studentId: "1" });
  await page.goto(at(`/teach#${secret}`));
  await button(page, "Student 1").click();
  await button(page, "Correct the name").click();
  await typeEverywhere(page, 2);
  await page.keyboard.press("Escape");
  await button(page, "Close").click();
  await page.getByLabel("Show names").check();
  await typeEverywhere(page, 1);

  await page.route("**/lookup", (route) =>
    route.fulfill({ json: { title: "Any", questions: 1, closed: false, askId: true } }),
  );
  await page.goto(at(`/join#${assignment.code}`));
  await typeEverywhere(page, 3);
  await page.goto(at(`/work#${student.secret}`));
  await page.locator("#tasks button").click();
  await typeEverywhere(page, 2);
  await page.goto(at("/exercises"));
  await typeEverywhere(page, 1);
});

test("a plan is saved and loaded, and a file that is none loses nothing", async ({ page, at }) => {
  const load = (text) =>
    page
      .locator("#plan-file")
      .setInputFiles({ name: "week.json", mimeType: "application/json", buffer: Buffer.from(text) });
  await page.goto(at("/teach"));
  await button(page, "Write your own").click();
  await page.getByLabel("Points for question 2").fill("2.5");
  const plan = await download(page, "Save as a file");
  await button(page, "Remove question 4").click();
  await load('{"items": [{"kind": "leaf", "level": "one"}]}');
  await expect(page.locator("#plan-error")).toContainText("In question 1, “level” must be a number");
  await expect(page.locator("#plan-count")).toHaveText("3 questions · 4.5 points");
  await load(plan);
  await expect(page.locator("#plan-count")).toHaveText("4 questions · 5.5 points");
  await page.reload();
  await expect(page.getByLabel("The problem", { exact: true })).toHaveValue(/^param total/);
  await expectAccessible(page);
});

test("a wording stays text", async ({ page, at, api }) => {
  const wording = String.raw`<img src=x> costs $5 or $6. $\href{https://example.org}{a}$ and $$\frac{1}{2}$$`;
  const { assignment } = await api("POST", "/assignments", null, { items: [{ text: "minimize x^2 - x", wording }] });
  const { secret } = await api("POST", "/join", null, { code: assignment.code, name: "Ada" });
  await page.goto(at(`/work#${secret}`));
  await page.locator("#tasks button").click();
  await expect(page.locator(".ex-wording mfrac")).toBeVisible();
  await expect(page.locator(".ex-wording")).toContainText("<img src=x> costs $5 or $6.");
  await expect(page.locator(".ex-wording :is(img, [href])")).toHaveCount(0);
});

test("at 1366 by 768 the projector fits seven questions, and each question with its solution", async ({
  page,
  at,
  api,
}) => {
  const { secret, assignment } = await api("POST", "/assignments", null, {
    items: KINDS.map((kind) => ({ kind, level: 1 })),
  });
  const student = await api("POST", "/join", null, { code: assignment.code, name: "Ada" });
  const { tasks } = await api("GET", "/assignment/students/1", secret);
  for (const number of [3, 7]) {
    const { question, solution } = tasks[number - 1];
    for (const { name } of question.fields) {
      await api("POST", `/work/${number}/answer`, student.secret, {
        key: name,
        answer: { ...solution.answer, [name]: ["777"] },
      });
    }
  }
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto(at(`/teach#${secret}`));
  await button(page, "Show on the projector").click();
  await page.keyboard.press("ArrowRight");
  const hidden = (selector) => page.locator(selector).evaluate((box) => box.scrollHeight - box.clientHeight);
  await expect(page.locator("#projector .tally")).toHaveCount(7);
  expect(await hidden("#projector-questions")).toBe(0);
  for (const number of KINDS.keys()) {
    await page.keyboard.press("ArrowRight");
    await expect(page.locator("#projector-title")).toHaveText(new RegExp(`^${number + 1}\\. `));
    await expect(page.locator("#projector .ex-solution")).toHaveCount(0);
    await button(page, "Show the solution").click();
    await expect(page.locator("#projector .ex-solution")).toBeVisible();
    expect(await hidden("#projector-body"), `question ${number + 1}`).toBe(0);
  }
  await expectAccessible(page);
});
