// Measures in Chromium the time from a keystroke in the workbench to the painted answer, and the longest
// pause of the tab while a long path of cliques opens.
//
//   node bench/keystroke.js [FILE...]
//
// Each FILE is opened as algebra, and the coefficient of its last square is edited.
import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { withPage } from "./page.js";

const [WARM_UP, KEYSTROKES] = [3, 15];
/** Each keystroke meets a page at rest. */
const REST_MS = 700;
const PATH_CLIQUES = 10_000;
const CASES = ["small-tree-200-1.json", "mixed-tree-200-1.json"];

const files = process.argv.slice(2);
if (!files.length) files.push(...CASES.map((name) => join(import.meta.dirname, "../../solver/testdata/cases", name)));

/** Runs in the page. Times the way from the next event of a type to the end of the frame that shows a new result. */
function timeAnswer(type) {
  const values = document.getElementById("values");
  window.timed = new Promise((done, fail) => {
    const begin = ({ timeStamp }) => {
      // The values are built anew for each result, in the animation frame that also updates the drawing.
      const observer = new MutationObserver(() => {
        if (!values.firstChild) return;
        observer.disconnect();
        scheduler.postTask(() => done(performance.now() - timeStamp), { priority: "user-blocking" });
      });
      observer.observe(values, { childList: true });
    };
    addEventListener(type, begin, { capture: true, once: true });
    setTimeout(() => fail(new Error(`No answer: ${document.getElementById("verdict").textContent}`)), 60_000);
  });
}

/** Runs in the page. */
function notePauses() {
  window.pauses = [];
  const note = (list) => window.pauses.push(...list.getEntries().map(({ duration }) => duration));
  new PerformanceObserver(note).observe({ type: "longtask" });
}

async function timed(page, type, act) {
  await page.evaluate(timeAnswer, type);
  await act();
  return page.evaluate(() => window.timed);
}

async function open(page, text) {
  await page.goto("/");
  await page.locator('#answer[data-phase="done"]').waitFor();
  await page.locator(".cm-content").waitFor();
  await page.waitForTimeout(REST_MS);
  await page.evaluate(notePauses);
  const file = { name: "bench.qop", mimeType: "text/plain", buffer: Buffer.from(text) };
  await timed(page, "change", () => page.locator("#file").setInputFiles(file));
  await page.waitForTimeout(REST_MS);
}

/** The file as algebra, whose first line ends in a coefficient. */
function editable(program, file) {
  const text = execFileSync(program, ["convert", file, "--to", "qop"], { encoding: "utf8", maxBuffer: 1 << 28 });
  const [, sense, rest = ""] = /^(m(?:in|ax)imize)\s+(.*)/ms.exec(text) ?? [];
  const square = rest
    .split("subject to")[0]
    .match(/\w+\^2/g)
    ?.at(-1);
  if (!square) throw new Error(`The objective of ${file} has no square to edit.`);
  return `${sense} ${square} * 0.500\n${rest.startsWith("-") ? "" : "+"} ${rest}`;
}

/** Every timed keystroke gives a coefficient that the server has not seen. */
async function keystrokes(page, program, file) {
  await open(page, editable(program, file));
  await page.locator(".cm-line").first().click();
  await page.keyboard.press("End");
  const times = [];
  for (let i = 0; i < WARM_UP + KEYSTROKES; i++) {
    for (const key of ["Backspace", "Backspace", String(Math.floor(i / 9))]) await page.keyboard.press(key);
    await page.waitForTimeout(REST_MS);
    await page.locator('#answer[data-phase="done"]').waitFor();
    times.push(await timed(page, "keydown", () => page.keyboard.press(String(1 + (i % 9)))));
  }
  const sorted = times.slice(WARM_UP).sort((a, b) => a - b);
  const [least, median, most] = [0, KEYSTROKES >> 1, -1].map((at) => Math.round(sorted.at(at)));
  const counts = await page.locator("#counts").textContent();
  console.log(
    `${basename(file)} (${counts}): keystroke to paint ${median} ms, median of ${KEYSTROKES} (${least} to ${most})`,
  );
}

async function longestPause(page) {
  const terms = Array.from({ length: PATH_CLIQUES - 1 }, (_, i) => `+ (v${i + 1} - v${i})^2`);
  await open(page, `minimize 2 v0^2 + 2 w^2\n${terms.join("\n")}\nsubject to\n v0 + w = 2`);
  const longest = Math.round(Math.max(0, ...(await page.evaluate(() => window.pauses))));
  console.log(`a path of ${PATH_CLIQUES} cliques: longest pause of the tab ${longest || "under 50"} ms`);
}

await withPage(async (page, program) => {
  for (const file of files) await keystrokes(page, program, file);
  await longestPause(page);
});
