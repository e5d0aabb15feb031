// The table of students. While names are hidden they are not in the page at all.
import { button } from "../exercise/controls";
import { byId, fill, html, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { Board, State, Student } from "./api";
import type { Opening } from "./review";
import { STATES } from "./tallies";

const MARKS: Record<State, string> = { right: "✓", trying: "…", failed: "✕", new: "·" };
const ORDERS: Record<string, number> = { joined: 0, lowest: 1, highest: -1 };

const folded = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

/** What the roster says of a student, where it differs from what they typed. */
export function rosterNotes({ name, rosterName, rosterId, misnamed }: Student, named: boolean): string[] {
  if (!named) return misnamed ? ["⚠ gave someone else’s number"] : [];
  if (misnamed)
    return [`⚠ the roster has this number for ${rosterName}${rosterId ? `, and ${rosterId} for this name` : ""}`];
  return rosterName && folded(rosterName) !== folded(name) ? [`on the roster as ${rosterName}`] : [];
}

export interface Roster {
  draw(board: Board): void;
  hideNames(): void;
}

export function mountRoster(open: (opening: Opening) => void): Roster {
  const [names, find] = [byId<HTMLInputElement>("roster-names"), byId<HTMLInputElement>("roster-find")];
  const order = byId<HTMLSelectElement>("roster-order");
  const body = byId("roster-rows");
  let board: Board | undefined;
  let rows = new Map<string, HTMLElement>();

  function row(student: Student, { outOf, items }: Board["assignment"]): HTMLElement {
    const { number, name, marks, earned, states, attempts, studentId } = student;
    const show = (question?: number) => open({ student: number, question, named: names.checked });
    const cells = states.map((state, index) => {
      const [used = 0, got = 0] = [attempts[index], earned[index]];
      const words = `Student ${number}, question ${index + 1}: ${STATES[state]}, ${got} of ${items[index]?.points}, ${plural(used, "attempt")}`;
      const cell = button(
        "",
        [used ? `${state === "failed" && got > 0 ? "◐" : MARKS[state]} ${got}` : MARKS[state]],
        () => show(index + 1),
        words,
      );
      cell.dataset.state = state;
      cell.title = plural(used, "attempt");
      return html("td", {}, [cell]);
    });
    const who = names.checked ? [html("bdi", {}, [name]), html("small", {}, [` #${number}`])] : [`Student ${number}`];
    const notes = [
      names.checked && studentId,
      ...rosterNotes(student, names.checked),
      student.sharesId && `same number as #${student.sharesId}, but another name`,
      student.twin && `same as #${student.twin}?`,
      student.unlisted && "not on the roster",
      student.extendedTo && "more time",
    ].filter(Boolean);
    return html("tr", {}, [
      html("th", { scope: "row" }, [
        button("roster-name", who, () => show()),
        notes.length > 0 && html("p", {}, [notes.join(" · ")]),
      ]),
      html("td", {}, [`${marks}/${outOf}`]),
      ...cells,
    ]);
  }

  function draw(): void {
    if (!board) return;
    find.hidden = !names.checked;
    const wanted = names.checked ? folded(find.value) : "";
    const sign = ORDERS[order.value] ?? 0;
    const shown = board.students
      .filter(({ name, studentId = "" }) => folded(`${name} ${studentId}`).includes(wanted))
      .sort((a, b) => sign * (a.marks - b.marks) || a.number - b.number);

    // Rows are kept by their content, so one answer in a large class redraws one row.
    const next = new Map<string, HTMLElement>();
    for (const student of shown) {
      const key = JSON.stringify([names.checked, student, board.assignment.outOf]);
      next.set(key, rows.get(key) ?? row(student, board.assignment));
    }
    for (const [key, old] of rows) if (!next.has(key)) old.remove();
    let cursor = body.firstElementChild;
    for (const element of next.values()) {
      if (element === cursor) cursor = cursor.nextElementSibling;
      else body.insertBefore(element, cursor);
    }
    rows = next;

    fill(byId("roster-head"), [
      html("th", { scope: "col" }, ["Student"]),
      html("th", { scope: "col" }, ["Marks"]),
      ...board.questions.map(({ number, title }) => html("th", { scope: "col", title }, [`Q${number}`])),
    ]);
    byId("roster").hidden = shown.length === 0;
    byId("roster-tools").hidden = board.students.length + board.absent.length === 0;
    const legend =
      "✓ right, … trying, ◐ partly right, ✕ missed, each with its marks. A name or a cell opens that work.";
    const nobody = board.students.length ? "No name matches." : "Students appear here as they join.";
    setText(byId("roster-note"), shown.length ? legend : nobody);
    const absent = board.absent.map(({ name, studentId }) => name || studentId);
    setText(
      byId("roster-absent"),
      absent.length
        ? `${absent.length} on the roster not yet joined${names.checked ? `: ${absent.join("; ")}` : ""}.`
        : "",
    );
  }

  for (const control of [names, find, order]) control.addEventListener("input", draw);
  return {
    draw(next) {
      board = next;
      draw();
    },
    hideNames() {
      names.checked = false;
      find.value = "";
      draw();
    },
  };
}
