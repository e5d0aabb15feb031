// The teacher's own view: the links, the board, and all that changes or exports the assignment.
import "./desk.css";
import { byId, setText } from "../lib/dom";
import { saveFile } from "../lib/files";
import { messageOf, plural } from "../lib/format";
import {
  type Board,
  changeAssignment,
  deleteAssignment,
  fetchTable,
  joinLink,
  removeStudent,
  teacherLink,
} from "./api";
import { confirmLoss } from "./confirm";
import { goTo } from "./place";
import { forget, isRemembered, remember } from "./remembered";
import { mountRoster } from "./roster";
import { drawTallies } from "./tallies";
import { readClosing, toInput } from "./time";

const NOTE_MS = 6000;

export interface Running {
  secret: string;
  board: Board;
}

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

function fileStem({ assignment }: Board): string {
  const words = assignment.title.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return words?.join("-") ?? "assignment";
}

export function mountDesk(deleted: (secret: string) => void): Desk {
  const remembering = byId<HTMLInputElement>("secret-remember");
  const closing = byId<HTMLDialogElement>("closing");
  const closingTime = byId<HTMLInputElement>("closing-time");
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
    const link = teacherLink(on && current ? current.secret : "••••••••••••");
    if (field.value !== link) field.value = link;
  }

  async function saveClosing(read: () => string | null): Promise<void> {
    try {
      if (current) await changeAssignment(current.secret, { closesAt: read() });
      closing.close();
    } catch (error) {
      setText(byId("closing-error"), messageOf(error));
    }
  }

  const roster = mountRoster((number, label) =>
    act(async ({ secret }) => {
      if (
        !(await confirmLoss(`Remove ${label}?`, "Their answers are deleted, and their link stops working.", "Remove"))
      )
        return;
      await removeStudent(secret, number);
      return `Student ${number} is removed.`;
    }),
  );

  byId("join-local").hidden = !/^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(new URL(joinLink("")).hostname);
  onClick("project", ({ secret }) => goTo({ secret, slide: "join" }));
  onClick("join-copy", ({ board }) => copy(joinLink(board.assignment.code)).then(() => "The join link is copied."));
  onClick("secret-copy", ({ secret }) => copy(teacherLink(secret)).then(() => "The teacher link is copied."));
  onClick("secret-show", () => reveal(!revealed));
  onClick("secret-save", ({ secret, board }) => {
    const text = `${board.assignment.title}\n\nTeacher link (keep it secret):\n${teacherLink(secret)}\n\nJoin link for students:\n${joinLink(board.assignment.code)}\n`;
    return `Saved ${saveFile(`${fileStem(board)}-teacher-link.txt`, new Blob([text], { type: "text/plain" }))}.`;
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
  onClick("desk-worksheet", ({ secret }) => open(teacherLink(secret, "/teach/worksheet"), "_blank", "noopener"));
  for (const button of document.querySelectorAll<HTMLElement>("[data-csv]")) {
    const table = button.dataset.csv ?? "";
    const download = async ({ secret, board }: Running) =>
      `Saved ${saveFile(`${fileStem(board)}-${table}.csv`, await fetchTable(secret, table))}.`;
    button.addEventListener("click", () => act(download));
  }

  onClick("desk-close", async ({ secret, board }) => {
    const { assignment } = await changeAssignment(secret, { closed: !board.assignment.closed });
    return assignment.closed
      ? "Closed. Students can no longer join or answer, and may read the solutions."
      : "Open again. A question whose solution a student has read stays finished.";
  });
  onClick("desk-closing", ({ board }) => {
    const { closesAt } = board.assignment;
    closingTime.value = closesAt ? toInput(new Date(closesAt)) : "";
    setText(byId("closing-error"), "");
    closing.showModal();
  });
  byId("closing-cancel").addEventListener("click", () => closing.close());
  byId("closing-none").addEventListener("click", () => saveClosing(() => null));
  byId("closing-form").addEventListener("submit", (event) => {
    event.preventDefault();
    void saveClosing(() => readClosing(closingTime));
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
      remembering.checked = isRemembered(running.secret);
      setText(byId("desk-close"), running.board.assignment.closed ? "Reopen" : "Close now");
      byId("desk-closing").hidden = running.board.assignment.closed;
      drawTallies(byId("desk-questions"), running.board, "h3");
      roster.draw(running.board);
    },
    conceal() {
      reveal(false);
      roster.hideNames();
    },
  };
}
