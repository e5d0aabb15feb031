// The page of a student's assignment: an overview, or one question.
import { publicRoute, route, send } from "../api";
import { byId, fill, html, setAttributes, setText } from "../lib/dom";
import { messageOf, plural } from "../lib/format";
import { type Assignment, describeTask, isOver, openAssignment } from "./assignment";
import { button, copyOnClick, failureCard } from "./controls";
import { Refusal } from "./http";
import type { Task, Work } from "./protocol";
import { forget, remember } from "./remembered";
import { createSheet, sameAnswer } from "./sheet";

const RELOAD_MS = 30_000;
const SOON_MINUTES = 60;

function describeClosing({ closed, closesAt }: Work): string {
  if (closed) return "This assignment is closed. You can still read the solutions.";
  if (!closesAt) return "";
  const end = new Date(closesAt);
  const minutes = Math.ceil((end.getTime() - Date.now()) / 60_000);
  const time = end.toLocaleTimeString("en-GB", { timeStyle: "short" });
  if (minutes <= SOON_MINUTES)
    return `Closes at ${time}, in ${minutes > 1 ? plural(minutes, "minute") : "under a minute"}`;
  return `Closes on ${end.toLocaleDateString("en-GB", { weekday: "long", day: "numeric", month: "long" })} at ${time}`;
}

function mountResume(link: string): void {
  const field = byId<HTMLInputElement>("resume-link");
  field.value = link;
  field.addEventListener("focus", () => field.select());
  copyOnClick(byId("resume-copy"), () => link);
  byId("resume").addEventListener("toggle", async () => {
    const place = byId("resume-qr");
    if (place.querySelector("img")) return;
    try {
      const code = await (await send("/api/class/qr", { method: "POST", body: JSON.stringify({ url: link }) })).text();
      const src = `data:image/svg+xml,${encodeURIComponent(code)}`;
      fill(place, [html("img", { src, alt: "QR code of your link", width: 200, height: 200 })]);
    } catch (error) {
      fill(place, [html("p", { class: "ex-error" }, [`There is no QR code. ${messageOf(error)}`])]);
    }
  });
}

function showLost(message: string): void {
  byId("work").hidden = true;
  fill(byId("work-failure"), [
    html("div", { class: "ex-card ex-failure" }, [
      html("h1", {}, ["This link opens no work"]),
      html("p", {}, [message]),
      html("a", { class: "button primary", href: route("/join").href }, ["Join with a code"]),
    ]),
  ]);
}

/** Returns the function that shows a change of the work. */
function showWork(assignment: Assignment): () => void {
  const sheets = new Map<number, ReturnType<typeof createSheet>>();
  // The open question lives in the history's state: Back and a reload find it, and the link stays one.
  const current = (): Task | undefined => assignment.work().tasks[(history.state?.task ?? 0) - 1];

  function go(task?: number): void {
    history.pushState({ task }, "");
    turn();
    window.scrollTo(0, 0);
    byId("work-title").focus({ preventScroll: true });
  }

  function nextAfter(number: number): number | undefined {
    const { tasks, closed } = assignment.work();
    const open = tasks.filter((task) => !closed && !isOver(task));
    return (open.find((task) => task.number > number) ?? open[0])?.number;
  }

  const entries = assignment.work().tasks.map(({ number, title }) => {
    const [mark, note] = [html("b", { "aria-hidden": "true" }), html("small")];
    const row = button("ex-line", [mark, html("span", {}, [title, note])], () => go(number));
    const onward = button("button primary", [], () => go(nextAfter(number)));
    return { mark, note, row, onward, pill: button("", [], () => go(number)) };
  });
  fill(
    byId("tasks"),
    entries.map(({ row }) => html("li", {}, [row])),
  );
  fill(
    byId("task-pills"),
    entries.map(({ pill }) => pill),
  );

  function refresh(): void {
    const [work, open] = [assignment.work(), current()];
    const [title, count] = [work.title || "Assignment", work.tasks.length];
    const score = work.tasks.filter(({ state }) => state === "right").length;
    setText(
      byId("work-eyebrow"),
      open ? `Question ${open.number} of ${count}` : `${work.name} · student ${work.number}`,
    );
    setText(byId("work-title"), open?.title ?? title);
    document.title = `${open?.title ?? title} · cliquelab`;
    setText(byId("work-closing"), describeClosing(work));
    setText(byId("work-score"), score === count ? "All right. Well done!" : `${score} of ${count} right`);
    setAttributes(byId("work-progress"), { max: count, value: score });
    for (const task of work.tasks) {
      const entry = entries[task.number - 1];
      if (!entry) continue;
      const standing = describeTask(task, work.closed);
      const mark = { right: "✓", failed: "✕", new: null, trying: null }[task.state] ?? String(task.number);
      for (const element of [entry.mark, entry.pill]) setText(element, mark);
      for (const element of [entry.row, entry.pill]) element.dataset.state = task.state;
      setAttributes(entry.pill, {
        "aria-label": `Question ${task.number}: ${standing}`,
        "aria-current": task === open && "true",
      });
      setText(entry.note, standing);
      setText(entry.onward, nextAfter(task.number) ? "Next question" : "See my results");
    }
    for (const sheet of sheets.values()) sheet.refresh();
  }

  function sheetOf(task: Task) {
    const known = sheets.get(task.number);
    if (known) return known;
    const desk = assignment.desk(task, entries[task.number - 1]?.onward ?? html("span"));
    const sheet = createSheet(desk);
    sheets.set(task.number, sheet);
    return sheet;
  }

  /** Sends the answers that a lost connection held back, unless the student has changed them since. */
  function sendUnsent(): void {
    for (const task of assignment.work().tasks) {
      const answer = assignment.unsent(task.number);
      if (answer && !isOver(task) && sameAnswer(answer, sheetOf(task).answer())) void sheetOf(task).send();
    }
  }

  function turn(): void {
    const open = current();
    byId("overview").hidden = Boolean(open);
    byId("work-bar").hidden = !open;
    fill(byId("sheet"), [open && sheetOf(open).element]);
    refresh();
  }

  byId("to-overview").addEventListener("click", () => go());
  window.addEventListener("popstate", turn);
  window.addEventListener("online", sendUnsent);
  byId("work").hidden = false;
  turn();
  sendUnsent();
  return refresh;
}

export async function mountWork(): Promise<void> {
  const secret = location.hash.replace(/%20|[^\da-z]/gi, "");
  window.addEventListener("hashchange", () => location.reload());
  fill(byId("work-failure"), []);
  if (!secret) return showLost("The part after # is missing. Check that the link was copied whole.");
  const lost = (error: unknown) => {
    if (!(error instanceof Refusal) || error.code !== "unauthorized") return false;
    forget(secret);
    showLost("It was cut short, or your teacher has deleted the assignment or removed you from it.");
    return true;
  };

  let refresh = () => {};
  const assignment = await openAssignment(secret, () => refresh()).catch((error) => {
    if (!lost(error)) fill(byId("work-failure"), [failureCard(error, mountWork)]);
  });
  if (!assignment) return;
  const { title, name } = assignment.work();
  remember({ secret, title: title || "the assignment", name });
  mountResume(`${publicRoute("/work")}#${secret}`);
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
