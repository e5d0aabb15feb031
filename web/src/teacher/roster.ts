// The table of students. While names are hidden they are not in the page at all.
import { byId, fill, html, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { Board, State, Student } from "./api";
import { STATES } from "./tallies";

const MARKS: Record<State, string> = { right: "✓", trying: "…", failed: "✕", new: "·" };
const ORDERS: Record<string, number> = { joined: 0, lowest: 1, highest: -1 };

const folded = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

export interface Roster {
  draw(board: Board): void;
  hideNames(): void;
}

export function mountRoster(remove: (number: number, label: string) => void): Roster {
  const [names, find] = [byId<HTMLInputElement>("roster-names"), byId<HTMLInputElement>("roster-find")];
  const order = byId<HTMLSelectElement>("roster-order");
  const body = byId("roster-rows");
  let board: Board | undefined;
  let rows = new Map<string, HTMLElement>();

  function row({ number, name, score, states, attempts }: Student): HTMLElement {
    const label = names.checked ? `${name} (student ${number})` : `student ${number}`;
    const button = html("button", { type: "button", "aria-label": `Remove ${label}` }, ["Remove"]);
    button.addEventListener("click", () => remove(number, label));
    const cells = states.map((state, index) => {
      const used = attempts[index] ?? 0;
      const words = used ? `${STATES[state]}, ${plural(used, "attempt")}` : STATES[state];
      const mark = html("span", { "data-state": state, role: "img", "aria-label": words, title: words }, [
        used ? `${MARKS[state]} ${used}` : MARKS[state],
      ]);
      return html("td", {}, [mark]);
    });
    const who = names.checked ? [html("bdi", {}, [name]), html("small", {}, [` #${number}`])] : [`Student ${number}`];
    return html("tr", {}, [
      html("th", { scope: "row" }, who),
      html("td", {}, [`${score}/${states.length}`]),
      ...cells,
      html("td", {}, [button]),
    ]);
  }

  function draw(): void {
    if (!board) return;
    find.hidden = !names.checked;
    const wanted = names.checked ? folded(find.value) : "";
    const sign = ORDERS[order.value] ?? 0;
    const shown = board.students
      .filter(({ name }) => folded(name).includes(wanted))
      .sort((a, b) => sign * (a.score - b.score) || a.number - b.number);

    // Rows are kept by their content, so one answer in a large class redraws one row.
    const next = new Map<string, HTMLElement>();
    for (const student of shown) {
      const key = JSON.stringify([names.checked, student]);
      next.set(key, rows.get(key) ?? row(student));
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
      html("th", { scope: "col" }, ["Score"]),
      ...board.questions.map(({ number, title }) => html("th", { scope: "col", title }, [`Q${number}`])),
      html("td"),
    ]);
    byId("roster").hidden = shown.length === 0;
    byId("roster-tools").hidden = board.students.length === 0;
    const legend = "✓ right, … trying, ✕ missed. The number counts attempts.";
    const nobody = board.students.length ? "No name matches." : "Students appear here as they join.";
    setText(byId("roster-note"), shown.length ? legend : nobody);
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
