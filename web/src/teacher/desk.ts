// The teacher's own view: the links, the board, and all that changes or exports the assignment.
import "./desk.css";
import type { Solutions } from "../exercise/protocol";
import { byId, setText } from "../lib/dom";
import { saveFile } from "../lib/files";
import { messageOf, plural } from "../lib/format";
import {
  type Board,
  changeAssignment,
  copyAssignment,
  deleteAssignment,
  fetchFile,
  fetchPlan,
  joinLink,
  type Running,
  secretLink,
} from "./api";
import { askTime, confirmLoss } from "./confirm";
import { draftSlot, fileStem, planFile } from "./draft";
import { goTo } from "./place";
import { forget, isRemembered, remember, retitle } from "./remembered";
import type { Opening } from "./review";
import { mountRoster } from "./roster";
import { drawTallies } from "./tallies";

const NOTE_MS = 6000;

export interface Desk {
  draw(running: Running): void;
  /** Hides the names and the teacher link again. */
  conceal(): void;
}

/** The clipboard API exists only on https and localhost, and a classroom's server is often neither. */
async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const write = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", write);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", write);
  if (!copied) throw new Error("The browser does not allow copying here.");
}

export function mountDesk(deleted: (secret: string) => void, open: (opening: Opening) => void): Desk {
  const remembering = byId<HTMLInputElement>("secret-remember");
  const solutions = byId<HTMLSelectElement>("desk-solutions");
  let current: Running | undefined;
  let revealed = false;
  let noteTimer = 0;

  function say(text: string, failed = false): void {
    const note = byId("desk-note");
    setText(note, text);
    note.classList.toggle("is-failure", failed);
    clearTimeout(noteTimer);
    noteTimer = setTimeout(() => setText(note, ""), failed ? 3 * NOTE_MS : NOTE_MS);
  }

  /** Runs an action, and tells of its outcome: the sentence that it returns, or its failure. */
  async function act(action: (running: Running) => unknown): Promise<void> {
    try {
      const outcome = current && (await action(current));
      say(typeof outcome === "string" ? outcome : "");
    } catch (error) {
      say(`That did not work. ${messageOf(error)}`, true);
    }
  }
  const onClick = (id: string, action: (running: Running) => unknown) =>
    byId(id).addEventListener("click", () => act(action));

  function reveal(on: boolean): void {
    revealed = on;
    byId("secret-show").setAttribute("aria-pressed", String(on));
    const field = byId<HTMLInputElement>("secret-link");
    const link = secretLink(on && current ? current.secret : "••••••••••••");
    if (field.value !== link) field.value = link;
  }

  const roster = mountRoster(open);

  byId("join-local").hidden = !/^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(new URL(joinLink("")).hostname);
  onClick("project", ({ secret }) => goTo({ secret, slide: "join" }));
  onClick("join-copy", ({ board }) => copy(joinLink(board.assignment.code)).then(() => "The join link is copied."));
  onClick("secret-copy", ({ secret }) => copy(secretLink(secret)).then(() => "The teacher link is copied."));
  onClick("secret-show", () => reveal(!revealed));
  onClick("secret-save", ({ secret, board }) => {
    const text = `${board.assignment.title}\n\nTeacher link (keep it secret):\n${secretLink(secret)}\n\nJoin link for students:\n${joinLink(board.assignment.code)}\n`;
    return `Saved ${saveFile(`${fileStem(board.assignment.title)}-teacher-link.txt`, new Blob([text], { type: "text/plain" }))}.`;
  });
  onClick("secret-remember", ({ secret, board }) => {
    if (!remembering.checked) {
      forget(secret);
      return "Forgotten on this device. Keep a copy of the link before you close the tab.";
    }
    remember(secret, board.assignment);
    remembering.checked = isRemembered(secret);
    if (!remembering.checked) throw new Error("The browser does not let this page store anything. Save the link.");
  });
  onClick("desk-worksheet", ({ secret }) => window.open(secretLink(secret, "/teach/worksheet"), "_blank", "noopener"));
  const save = ({ assignment }: Board, ending: string, file: Blob) =>
    `Saved ${saveFile(`${fileStem(assignment.title)}-${ending}`, file)}.`;
  for (const button of document.querySelectorAll<HTMLElement>("[data-csv]")) {
    const name = `${button.dataset.csv}.csv`;
    button.addEventListener("click", () =>
      act(async ({ secret, board }) => save(board, name, await fetchFile(secret, name))),
    );
  }
  onClick("desk-plan", async ({ secret, board }) => save(board, "plan.json", planFile(await fetchPlan(secret))));
  onClick("desk-scorm", async ({ secret, board }) =>
    save(board, "scorm.zip", await fetchFile(secret, `scorm.zip?origin=${encodeURIComponent(location.origin)}`)),
  );
  onClick("desk-edit", ({ secret, board }) => {
    draftSlot(board.assignment.code).set(undefined);
    goTo({ secret, editing: true });
  });
  onClick("desk-copy", async ({ secret }) => {
    const made = await copyAssignment(secret);
    remember(made.secret, made.assignment);
    goTo({ secret: made.secret });
    return "This is the copy. It has a code and a teacher link of its own, no students, and no closing time yet.";
  });

  onClick("desk-close", async ({ secret, board }) => {
    const closed = !board.assignment.closed;
    const reading = board.assignment.solutions === "never" ? "" : ", and can read the solutions";
    const text = `Students can no longer join or answer${reading}. You can reopen it, and nobody loses a mark.`;
    if (closed && !(await confirmLoss("Close the assignment?", text, "Close it"))) return;
    await changeAssignment(secret, { closed });
    return closed
      ? "Closed."
      : "Open again. A student who read a solution meanwhile gets other numbers for that question, if it has any.";
  });
  onClick("desk-closing", ({ secret, board }) =>
    askTime(
      "When does it close?",
      "Closing time",
      board.assignment.closesAt,
      "No closing time",
      (closesAt) => changeAssignment(secret, { closesAt }),
      board.assignment.expiresAt,
    ),
  );
  onClick("desk-keep", ({ secret, board }) =>
    askTime("How long is it kept?", "Delete it on", board.assignment.expiresAt, "", (expiresAt) =>
      changeAssignment(secret, { expiresAt }),
    ),
  );
  solutions.addEventListener("change", () => {
    const rule = solutions.value as Solutions;
    void act(({ secret }) => changeAssignment(secret, { solutions: rule }).then(() => "Saved."));
  });
  onClick("desk-delete", async ({ secret, board }) => {
    const loss = `The assignment and the work of ${plural(board.students.length, "student")} are deleted for good. Download the results first if you need them.`;
    if (!(await confirmLoss(`Delete “${board.assignment.title}”?`, loss, "Delete for good"))) return;
    await deleteAssignment(secret);
    deleted(secret);
  });

  return {
    draw(running) {
      current = running;
      reveal(revealed);
      retitle(running.secret, running.board.assignment.title);
      remembering.checked = isRemembered(running.secret);
      setText(byId("desk-close"), running.board.assignment.closed ? "Reopen" : "Close now");
      byId("desk-closing").hidden = running.board.assignment.closed;
      drawTallies(byId("desk-questions"), running.board, "h3", open);
      solutions.value = running.board.assignment.solutions;
      roster.draw(running.board);
    },
    conceal() {
      reveal(false);
      roster.hideNames();
    },
  };
}
