// A card for each question: how far the class is, and where it goes wrong. It holds no names.
import "./tallies.css";
import { button } from "../exercise/controls";
import { fill, html } from "../lib/dom";
import { plural } from "../lib/format";
import type { Board, Common, State, Tally } from "./api";
import type { Opening } from "./review";

export const STATES: Record<State, string> = { right: "right", trying: "trying", failed: "missed", new: "not begun" };
const ORDER = Object.keys(STATES) as State[];

function bar(tally: Tally): HTMLElement {
  const parts = ORDER.filter((state) => tally[state] > 0).map((state) => {
    const part = html("span", { "data-state": state });
    part.style.flexGrow = String(tally[state]);
    return part;
  });
  return html("div", { class: "tally-bar", "aria-hidden": "true" }, parts);
}

function commonest(title: string, kind: string, list: Common[], show: (common: Common) => void): HTMLElement | false {
  const rows = list.map(({ text, students, example }) =>
    html("li", { "data-example": example }, [
      button(
        "",
        [html("b", { title: plural(students, "student") }, [`${students}×`]), " ", html("span", {}, [text])],
        () => show({ text, students, example }),
      ),
    ]),
  );
  return (
    rows.length > 0 && html("div", { class: kind }, [html("p", { class: "eyebrow" }, [title]), html("ul", {}, rows)])
  );
}

function card(tally: Tally, level: number, heading: "h2" | "h3", open: (opening: Opening) => void): HTMLElement {
  const show = ({ text, example }: Common) => open({ student: example, question: tally.number, example: text });
  const counts = ORDER.map((state) =>
    html("li", { "data-state": state }, [html("b", {}, [String(tally[state])]), ` ${STATES[state]}`]),
  );
  const notes = [
    level > 0 ? `Level ${level}` : "Set by the teacher",
    tally.firstTry > 0 && `${tally.firstTry} right first time`,
    tally.hints > 0 && plural(tally.hints, "hint"),
  ];
  return html("li", { class: "teach-card tally" }, [
    html(heading, {}, [`${tally.number}. ${tally.title}`]),
    html("p", { class: "tally-notes" }, [notes.filter(Boolean).join(" · ")]),
    bar(tally),
    html("ul", { class: "tally-counts" }, counts),
    commonest("Commonest mistakes", "tally-mistakes", tally.mistakes, show),
    commonest("Commonest wrong answers", "tally-answers", tally.wrongAnswers, show),
  ]);
}

export function drawTallies(
  list: HTMLElement,
  board: Board,
  heading: "h2" | "h3",
  open: (opening: Opening) => void,
): void {
  const cards = board.questions.map((tally, index) =>
    card(tally, board.assignment.items[index]?.level ?? 0, heading, open),
  );
  if (cards.length !== list.children.length) fill(list, cards);
  // A card that has not changed stays, and so does a reader's place in it.
  else
    for (const [i, next] of cards.entries())
      if (!next.isEqualNode(list.children[i] ?? null)) list.children[i]?.replaceWith(next);
}
