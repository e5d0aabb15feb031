// A term in small, through the pages. With BROWSER_TEST_DATABASE set to a postgres:// URL it runs on PostgreSQL.
import { readFileSync } from "node:fs";
import { button, columnsOf, download, solveLeaf, test } from "./support/classroom.js";
import { startCourse, strictBrowser, unzip } from "./support/course.js";
import { expect, expectAccessible, faultsOf } from "./support/page.js";

test.use({ actionTimeout: 40_000 });

const secretOf = (url) => new URL(url).hash.slice(1);
const openTask = (page, number) =>
  page
    .locator("#task-pills button:visible, #tasks button:visible")
    .nth(number - 1)
    .click();

async function type(field, text) {
  await field.selectText();
  await field.pressSequentially(text);
}

async function answer(page, fields, heading) {
  for (const [name, text] of Object.entries(fields)) await type(page.locator(`#field-${name}`), text);
  await button(page, "Check").click();
  await expect(page.locator(".ex-feedback:not(.is-stale) strong")).toHaveText(heading);
}

test("a term: set, edit, join twice, answer in part, review, extend, close, copy, report a grade", async ({
  context,
  baseURL,
  at,
  api,
  phone,
  playwright,
  launchOptions,
}, info) => {
  test.setTimeout(400_000);
  const page = await context.newPage();
  const faults = faultsOf(page, baseURL);
  const review = page.locator("#review");
  const marks = page.locator("#roster-rows tr > :nth-child(2)");
  const leafOf = async (secret, number) => solveLeaf((await api("GET", "/work", secret)).tasks[number - 1].question);
  const teacherSecret = () => page.evaluate(() => history.state.secret);

  await test.step("set: the same kind twice, a question of one's own, and a roster", async () => {
    await page.goto(at("/teach"));
    await button(page, "None").click();
    await type(page.getByLabel("Title", { exact: true }), "Week 5");
    await button(page, "Write your own").click();
    const leaf = page.getByRole("group", { name: "Solve a leaf" }).getByRole("button", { name: /Level 1/ });
    await leaf.click();
    await leaf.click();
    await button(page, "Preview question 1").click();
    await expect(page.locator("#preview .ex-wording msup")).toHaveCount(2);
    await expect(page.locator("#preview .ex-solution")).toContainText("A minimiser is");
    await expectAccessible(page);
    await button(page, "Close").click();
    await page.getByText("Student numbers and roster").click();
    await page.getByLabel("Roster (optional)").fill("Name,ID\nAda Lovelace,1815\n1912\tAlan Turing\nEmmy Noether 1882");
    await expect(page.locator("#plan-roster-count")).toHaveText("3 students, 3 with a number.");
    await button(page, "Create the assignment").click();
    await expect(page.locator("#desk-terms")).toContainText("3 questions for 3 points");
    await expect(page.locator("#desk-expiry")).toContainText("is deleted on");
  });
  const code = await page.locator("#join-code").textContent();

  await test.step("edit: reorder, and weigh a question", async () => {
    await button(page, "Edit").click();
    await button(page, "Move question 1 down").click();
    await page.keyboard.press("Enter");
    await type(page.getByLabel("Points for question 1"), "2");
    await button(page, "Save the changes").click();
    await expect(page.locator("#desk .tally h3")).toHaveText([
      "1. Solve a leaf",
      "2. Solve a leaf",
      "3. Share a budget",
    ]);
    await expect(page.locator("#desk-terms")).toContainText("for 4 points");
  });

  async function join(name, number, again) {
    const student = await phone(at(`/join#${code}`));
    await type(student.getByLabel("Your name"), name);
    await type(student.getByLabel("Your student number"), number);
    await student.keyboard.press("Enter");
    if (again) {
      await expect(student.locator("#join-again")).toContainText("ask your teacher");
      await button(student, "Join anyway").click();
    }
    await expect(student.locator("#work-score")).toHaveText("0 of 4 points");
    return student;
  }
  const ada = await join("Ada", "1815");
  const adaSecret = secretOf(ada.url());

  await test.step("answer in part: a right η with a wrong diagonal earns half", async () => {
    await openTask(ada, 1);
    await answer(ada, { eta: `-(-(${(await leafOf(adaSecret, 1)).eta}))`, diagonal: "2-4*sqrt(2)" }, "Partly right");
    await expect(ada.locator('[data-field="eta"]').getByRole("img")).toHaveAccessibleName("Right");
    await expect(ada.locator('[data-field="diagonal"]').getByRole("img")).toHaveAccessibleName("Not right");
    await expect(ada.locator(".ex-terms")).toContainText("1 of 2 points");
    await expectAccessible(ada);
  });

  await test.step("join twice: the same phone continues, and another phone's duplicate is merged", async () => {
    await ada.goto(at(`/join#${code}`));
    await expect(ada.getByRole("link", { name: "Continue as Ada" })).toBeFocused();
    await ada.keyboard.press("Enter");
    await expect(ada.locator("#work-score")).toHaveText("1 of 4 points");
    await expect(marks).toHaveText(["1/4"]);

    const twin = await join("Ada L.", "1815", true);
    await openTask(twin, 3);
    await expect(twin.locator(".ex-wording math").first()).toBeVisible();
    const [total, w] = /share (\d+) units.*\+(\d+)y/.exec(await twin.locator(".ex-wording").textContent()).slice(1);
    await twin.getByLabel("It has an optimal value").check();
    await twin.getByLabel(/^Yes/).check();
    await answer(twin, { value: `${total}^2*${w}/(1+${w})` }, "Right");
    await expect(page.locator("#roster-rows tr").nth(1)).toContainText("same as #1?");
    await button(page, "Student 1").click();
    await button(page, "Merge a duplicate").click();
    await button(page, "Merge").click();
    await expect(page.locator("#review-facts")).toHaveText("2 of 4 points");
    await button(page, "Close").click();
    await expect(marks).toHaveText(["2/4"]);
    await twin.reload();
    await expect(twin.locator("#work-title")).toHaveText("Share a budget");
  });
  const alan = await join("Alan", "1912");

  await test.step("review: a cell opens the student's own work, and a wrong answer an example", async () => {
    await page.getByRole("button", { name: /^Student 1, question 1:/ }).click();
    const { matrix } = (await api("GET", "/work", adaSecret)).tasks[0].question;
    await expect(review.locator(".ex-matrix td[class]")).toHaveText(
      matrix.cells.flat().map((cell) => cell.replace("-", "−")),
    );
    await expect(review.locator(".review-attempts li")).toHaveText([/1 of 2 points.*sqrt/]);
    await expect(review.locator(".ex-solution")).toBeVisible();
    await expectAccessible(page);
    await button(page, "Close").click();
    await page.locator("#desk .tally-answers button").click();
    await expect(review.locator(".is-example")).toBeVisible();
    await expect(review).not.toContainText("Ada");
    await button(page, "Close").click();
  });

  await test.step("an edit that would change her marks asks first", async () => {
    await button(page, "Edit").click();
    await button(page, "Remove question 1").click();
    await button(page, "Save the changes").click();
    await expect(page.locator("#confirm-text")).toContainText("marks of 1 student");
    await expect(page.locator("#confirm-yes")).toHaveText("Delete their answers and marks");
    await page.keyboard.press("Escape");
    await button(page, "Cancel").click();
    await expect(marks).toHaveText(["2/4", "0/4"]);
  });

  await test.step("extend and close: Alan goes on, on a link that he is handed", async () => {
    await button(page, "Student 3").click();
    await button(page, "Give more time").click();
    await page.getByLabel("Open for them until").fill(new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 16));
    await button(page, "Save").click();
    await expect(page.locator("#review-facts")).toContainText("extended until");
    await button(page, "Hand out a link").click();
    await button(page, "Make the link").click();
    await expect(page.getByAltText("QR code of the link", { exact: true })).toBeVisible();
    const link = await page.getByLabel("The student’s link").inputValue();
    await button(page, "Done").click();
    await button(page, "Close").click();
    await button(page, "Close now").click();
    await button(page, "Close it").click();
    await expect(button(page, "Reopen")).toBeVisible();

    await alan.goto("about:blank");
    await alan.goto(link);
    await openTask(alan, 2);
    await answer(alan, await leafOf(secretOf(link), 2), "Right");
  });

  await test.step("Ada reads a solution, and reopening costs her nothing", async () => {
    await ada.reload();
    await expect(ada.locator("#work-closing")).toContainText("closed");
    await openTask(ada, 1);
    await button(ada, "Solution").click();
    await expect(ada.locator(".ex-solution")).toBeVisible();
    await button(page, "Reopen").click();
    await expect(button(page, "Close now")).toBeVisible();
    await ada.reload();
    await expect(ada.locator("#work-notice")).toContainText("new numbers");
    await page.getByRole("button", { name: /^Student 1, question 1:/ }).click();
    await expect(page.locator("#review-standing")).toContainText("1 of 2 points, earned on an earlier variant");
    await button(page, "Close").click();
    await answer(ada, await leafOf(adaSecret, 1), "Right");
    expect(columnsOf(await download(page, "Per student"), "student_id", "roster_name", "score", "q1")).toEqual([
      ["1815", "Ada Lovelace", "3", "2"],
      ["1912", "Alan Turing", "1", "0"],
      ["1882", "Emmy Noether", "", ""],
    ]);
  });

  const first = await teacherSecret();
  await test.step("copy: the same plan, and no students", async () => {
    const plan = await download(page, "Save the plan");
    expect(plan).not.toContain("Lovelace");
    await button(page, "Make a copy").click();
    await expect(page.locator("#desk-totals")).toHaveText("Nobody has joined yet");
    await expect(page.locator("#join-code")).not.toHaveText(code);
    expect(await download(page, "Save the plan")).toBe(plan.replace("Week 5", "Week 5 (copy)"));
  });

  await test.step("report a grade: from a frame without storage, to a course on another site", async () => {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      button(page, "Download the SCORM package").click(),
    ]);
    const files = unzip(readFileSync(await file.path()));
    expect([...files.values()].join()).not.toContain(await teacherSecret());
    const course = await startCourse(files, { student_id: "1882", student_name: "Noether, Emmy" });
    const browser = await strictBrowser(playwright, launchOptions, info.outputPath("profile"));
    try {
      const tab = await browser.newPage();
      const view = tab.frameLocator("#activity").frameLocator("#view");
      const grade = () => [course.record().core.score?.raw, course.record().core.lesson_status];
      await tab.goto(course.url);
      await expect(view.locator("#work-eyebrow")).toHaveText("Emmy Noether · 1882");
      await expect(view.locator("body").evaluate(() => localStorage.length)).rejects.toThrow(/denied/);
      await expect.poll(grade).toEqual(["0", "incomplete"]);
      const { secret } = JSON.parse(course.record().suspend_data);
      await openTask(view, 1);
      await answer(view, await leafOf(secret, 1), "Right");
      await expect.poll(grade).toEqual(["50", "incomplete"]);

      // A score from the course's own origin is not the server's. The listener below hears it after the launcher has.
      await tab.evaluate(
        (data) =>
          new Promise((done) => {
            frames[0].addEventListener("message", () => done());
            frames[0].postMessage(data, "*");
          }),
        { type: "cliquelab:score", secret, marks: 4, outOf: 4, complete: true },
      );
      expect(await tab.evaluate(() => [API.cmi.core.score.raw, errors])).toEqual(["50", []]);

      await tab.goto(course.url);
      await expect(view.locator("#work-score")).toHaveText("2 of 4 points");
      await openTask(view, 2);
      await answer(view, await leafOf(secret, 2), "Right");
      await openTask(view, 3);
      await button(view, "Give up").click();
      await button(view, "Give up and show it").click();
      await expect.poll(grade).toEqual(["75", "completed"]);
      await expect(marks).toHaveText(["3/4"]);
    } finally {
      await browser.close();
      course.close();
    }
  });

  // The browser logs the refusal of the edit that needed confirming.
  expect(faults).toEqual([expect.stringContaining("409")]);
  for (const secret of [first, await teacherSecret()]) await api("DELETE", "/assignment", secret);
});
