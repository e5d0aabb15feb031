// A student's assignment: an overview, or one question.
import { Refusal } from "../api";
import { byId, fill, html, setAttributes, setText } from "../lib/dom";
import { plural } from "../lib/format";
import { type Assignment, describeTask, isOver, openAssignment, outOf } from "./assignment";
import { button, failureCard } from "./controls";
import type { Task, Work } from "./protocol";
import { createSheet, sameAnswer } from "./sheet";

const RELOAD_MS = 30_000;
const SOON_MINUTES = 60;
const RENEWED = "This question was set again, and may have new numbers. Work it out afresh.";
const CHANGED = "Your teacher has just changed the questions. An answer that was sent meanwhile cost no attempt.";

function describeClosing({ closed, closesAt, solutions }: Work): string {
  if (closed) return `This assignment is closed.${solutions === "never" ? "" : " You can still read the solutions."}`;
  if (!closesAt) return "";
  const end = new Date(closesAt);
  const minutes = Math.ceil((end.getTime() - Date.now()) / 60_000);
  const time = end.toLocaleTimeString("en-GB", { timeStyle: "short" });
  if (minutes <= SOON_MINUTES)
    return `Closes at ${time}, in ${minutes > 1 ? plural(minutes, "minute") : "under a minute"}`;
  return `Closes on ${end.toLocaleDateString("en-GB", { weekday: "long", day: "numeric", month: "long" })} at ${time}`;
}

const markOf = ({ state, marks, number }: Task) =>
  ({ right: "✓", failed: marks > 0 ? "◐" : "✕", new: null, trying: null })[state] ?? String(number);

/** Differs whenever a task's sheet must be made again. */
const lookOf = ({ edition, question }: Task) => JSON.stringify([edition, question.wording]);

/** Returns the function that shows a change of the work. */
function showWork(assignment: Assignment): () => void {
  const sheets = new Map<string, ReturnType<typeof createSheet> & { onward: HTMLElement }>();
  // The open question lives in the history's state: Back and a reload find it, and the link stays one.
  const current = (): Task | undefined => assignment.work().tasks[(history.state?.task ?? 0) - 1];
  let entries: ReturnType<typeof entry>[] = [];

  function go(task?: number): void {
    history.pushState({ task }, "");
    refresh();
    window.scrollTo(0, 0);
    byId("work-title").focus({ preventScroll: true });
  }

  function next(): number | undefined {
    const { tasks, closed } = assignment.work();
    const open = tasks.filter((task) => !closed && !isOver(task));
    return (open.find((task) => task.number > (current()?.number ?? 0)) ?? open[0])?.number;
  }

  function entry({ number }: Task) {
    const [mark, title, note, marks] = [html("b", { "aria-hidden": "true" }), html("span"), html("small"), html("em")];
    const row = button("ex-line", [mark, html("span", {}, [title, note]), marks], () => go(number));
    return { mark, title, note, marks, row, pill: button("", [], () => go(number)) };
  }

  function sheetOf(task: Task) {
    const known = sheets.get(lookOf(task));
    if (known) return known;
    const onward = button("button primary", [], () => go(next()));
    const sheet = { ...createSheet(assignment.desk(task, onward)), onward };
    sheets.set(lookOf(task), sheet);
    return sheet;
  }

  function listTasks({ tasks, closed }: Work, open?: Task): void {
    if (entries.length !== tasks.length) {
      entries = tasks.map(entry);
      fill(
        byId("tasks"),
        entries.map(({ row }) => html("li", {}, [row])),
      );
      fill(
        byId("task-pills"),
        entries.map(({ pill }) => pill),
      );
    }
    for (const [i, { mark, title, note, marks, row, pill }] of entries.entries()) {
      const task = tasks[i] as Task;
      const standing = describeTask(task, closed);
      for (const element of [mark, pill]) setText(element, markOf(task));
      for (const element of [row, pill]) element.dataset.state = task.state;
      setAttributes(pill, {
        "aria-label": `Question ${task.number}: ${standing}`,
        "aria-current": task === open && "true",
      });
      setText(title, task.title);
      setText(note, standing);
      setText(marks, `${task.marks}/${task.points}`);
    }
  }

  let shownAt: number | undefined;
  function showSheet(open?: Task): void {
    const sheet = open && sheetOf(open);
    const place = byId("sheet");
    if (place.firstChild !== (sheet?.element ?? null)) {
      const replaced = place.firstChild && open?.number === shownAt;
      setText(byId("work-notice"), open?.renewed ? RENEWED : replaced ? CHANGED : "");
      fill(place, [sheet?.element]);
    }
    shownAt = open?.number;
    if (sheet) setText(sheet.onward, next() ? "Next question" : "See my results");
    sheet?.refresh();
  }

  function refresh(): void {
    const [work, open] = [assignment.work(), current()];
    const title = open?.title ?? work.title;
    byId("overview").hidden = Boolean(open);
    byId("work-bar").hidden = !open;
    setText(
      byId("work-eyebrow"),
      open
        ? `Question ${open.number} of ${work.tasks.length} · ${plural(open.points, "point")}`
        : [work.name, work.studentId].filter(Boolean).join(" · "),
    );
    setText(byId("work-title"), title);
    document.title = `${title} · cliquelab`;
    setText(byId("work-closing"), describeClosing(work));
    const full = work.score === work.tasks.length && work.marks === work.outOf;
    setText(byId("work-score"), `${outOf(work.marks, work.outOf)}${full ? ". Well done!" : ""}`);
    setAttributes(byId("work-progress"), { max: work.outOf, value: work.marks });
    const expiry = work.expiresAt && new Date(work.expiresAt).toLocaleDateString("en-GB", { dateStyle: "long" });
    setText(byId("work-expiry"), expiry ? `Your name and answers are kept until ${expiry}.` : "");
    listTasks(work, open);
    showSheet(open);
  }

  /** Sends the answers that a lost connection held back, unless the student has changed them since. */
  function sendUnsent(): void {
    for (const task of assignment.work().tasks) {
      const answer = assignment.unsent(task);
      if (answer && !isOver(task) && sameAnswer(answer, sheetOf(task).answer())) void sheetOf(task).send();
    }
  }

  byId("to-overview").addEventListener("click", () => go());
  window.addEventListener("popstate", refresh);
  window.addEventListener("online", sendUnsent);
  byId("work").hidden = false;
  refresh();
  sendUnsent();
  return refresh;
}

/** What differs between the student's own link and a course's frame. */
export interface Host {
  changed(work: Work): void;
  lost(text: string): void;
}

export async function runWork(secret: string, host: Host): Promise<void> {
  fill(byId("work-failure"), []);
  const lost = (error: unknown) => {
    if (!(error instanceof Refusal) || error.code !== "unauthorized") return false;
    byId("work").hidden = true;
    host.lost("The link was cut short or replaced, or the assignment has ended. Your teacher can give you a new link.");
    return true;
  };

  let refresh = () => {};
  const assignment = await openAssignment(secret, (work) => {
    refresh();
    host.changed(work);
  }).catch((error) => {
    if (!lost(error)) fill(byId("work-failure"), [failureCard(error, () => runWork(secret, host))]);
  });
  if (!assignment) return;
  host.changed(assignment.work());
  refresh = showWork(assignment);

  // The server decides when work closes; the page asks now and then, and just after the closing time.
  let timer = 0;
  function schedule(): void {
    const untilClosing = Date.parse(assignment?.work().closesAt ?? "") - Date.now() + 500;
    clearTimeout(timer);
    timer = setTimeout(poll, untilClosing > 0 ? Math.min(untilClosing, RELOAD_MS) : RELOAD_MS);
  }
  async function poll(): Promise<void> {
    if (document.hidden || (await assignment?.reload().catch(lost))) return;
    refresh();
    schedule();
  }
  document.addEventListener("visibilitychange", poll);
  schedule();
}
