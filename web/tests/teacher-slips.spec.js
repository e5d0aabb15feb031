// What teachers and students get slightly wrong, and what the pages then say.
import { button, solveLeaf, test } from "./support/classroom.js";
import { expect, faultsOf } from "./support/page.js";

const LEAF = { kind: "leaf", level: 1 };

test("a roster's error names the lines as they were pasted", async ({ context, baseURL, at }) => {
  const page = await context.newPage();
  const faults = faultsOf(page, baseURL);
  await page.goto(at("/teach"));
  await page.getByText("Student numbers and roster").click();
  await page.getByLabel("Roster (optional)").fill("\nName,ID\nAda,1\n\nBen,1");
  await button(page, "Create the assignment").click();
  await expect(page.locator("#plan-error")).toContainText("Lines 3 and 5");
  // The browser logs the refusal.
  expect(faults).toEqual([expect.stringContaining("400")]);
});

test("another's number is flagged and suggests no merge, and a late closing tells of the deletion", async ({
  page,
  at,
  api,
}) => {
  const roster = ["Ada Lovelace", "Ben Ode", "Müller, Zoë", "Cy Twombly"].map((name, i) => ({
    name,
    studentId: `0${i}`,
  }));
  const { secret, assignment } = await api("POST", "/assignments", null, { items: [LEAF], roster });
  for (const name of ["Ben Ode", "Ada"])
    await api("POST", "/join", null, { code: assignment.code, name, studentId: "00" });
  await page.goto(at(`/teach#${secret}`));
  const ben = page.locator("#roster-rows tr").first();
  await expect(ben).toContainText("someone else’s number");
  await page.getByLabel("Show names").check();
  await expect(ben).toContainText("the roster has this number for Ada Lovelace, and 01 for this name");
  await expect(page.locator("#roster-absent")).toContainText(": Müller, Zoë; Cy Twombly.");
  await button(page, "Ben Ode #1").click();
  await button(page, "Merge a duplicate").click();
  await expect(page.locator("#merge-twin")).toHaveValue("");
  await page.keyboard.press("Escape");
  await button(page, "Close").click();

  await page.locator("#desk-closing").click();
  await expect(page.locator("#closing-time-moves")).toBeEmpty();
  await page.locator("#closing-time").fill(`${new Date().getFullYear() + 2}-06-01T12:00`);
  await expect(page.locator("#closing-time-moves")).toContainText("moves that to 30 days after");
});

test("a part can be left blank on purpose, and the projector's results fill the screen", async ({
  page,
  at,
  api,
  phone,
}) => {
  const { secret, assignment } = await api("POST", "/assignments", null, { attempts: 3, items: Array(4).fill(LEAF) });
  const joined = await api("POST", "/join", null, { code: assignment.code, name: "Ada" });
  const ada = await phone(at(`/work#${joined.secret}`));
  await ada.locator("#tasks button").first().click();
  await ada.locator("#field-eta").pressSequentially(solveLeaf(joined.work.tasks[0].question).eta);
  await ada.keyboard.press("Enter");
  await expect(ada.locator(".ex-feedback strong")).toHaveText("Not checked yet");
  await button(ada, "Leave it blank and use an attempt").click();
  await expect(ada.locator(".ex-feedback strong")).toHaveText("Partly right");
  await expect(ada.locator(".ex-terms")).toContainText("0.5 of 1 point");

  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto(at(`/teach#${secret}`));
  await button(page, "Show on the projector").click();
  await button(page, "Results").click();
  await expect(page.locator("#projector .tally")).toHaveCount(4);
  const { size, hidden } = await page.locator("#projector-questions").evaluate((list) => ({
    size: Number.parseFloat(getComputedStyle(list).fontSize),
    hidden: list.scrollHeight - list.clientHeight,
  }));
  expect(size).toBeGreaterThan(25);
  expect(hidden).toBe(0);
});
