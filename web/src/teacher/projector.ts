import "./projector.css";
import { createQuestion } from "../exercise/question";
import { workedSolution } from "../exercise/solution";
import { prose } from "../exercise/typeset";
import { byId, fill, html, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import { isShortcut } from "../lib/keys";
import { type Board, fetchWorksheet, type Running } from "./api";
import { currentPlace, goTo, type Place, type Slide } from "./place";
import type { Opening } from "./review";
import { drawTallies } from "./tallies";

/** The room sees the last version of the worksheet, whose variant of a teacher's own question the server holds back from students. */
const SHOWN_VERSION = 26;

const slideButtons = () => document.querySelectorAll<HTMLElement>("[data-slide]");
const turnTo = (slide?: Slide, question?: number, solved?: boolean) =>
  goTo({ secret: currentPlace().secret, slide, question, solved }, "replaceState");

/** Columns and mistakes for each card, so that all cards fit a screen. */
function gridFor(count: number) {
  if (count <= 3) return { columns: count, mistakes: 3, answers: 3 };
  if (count <= 8) return { columns: Math.ceil(count / 2), mistakes: 2, answers: 0 };
  return { columns: count <= 12 ? 4 : 5, mistakes: 0, answers: 0 };
}

/** Sizes of type for a question, in em. The largest at which it fits the screen is taken. */
const SIZES = [1, 0.92, 0.85, 0.78, 0.72, 0.66, 0.6];

function fitQuestion(): void {
  const body = byId("projector-body");
  for (const size of SIZES) {
    body.style.setProperty("--size", `${size}em`);
    if (body.scrollHeight <= body.clientHeight) return;
  }
}

/** The results grow from the size of a question, while a card stays this many em wide. */
const RESULT_SIZES = [2, 1.8, 1.6, 1.45, 1.3, 1.2, 1.1, ...SIZES];
const NARROWEST_CARD = 12;

function fitResults(): void {
  const list = byId("projector-questions");
  for (const size of RESULT_SIZES) {
    list.style.setProperty("--size", `${size}em`);
    const width = (list.firstElementChild?.clientWidth ?? 0) / Number.parseFloat(getComputedStyle(list).fontSize);
    if (width >= NARROWEST_CARD && list.scrollHeight <= list.clientHeight) return;
  }
}

export function mountProjector(open: (opening: Opening) => void): (running: Running, place: Place) => void {
  let count = 0;
  let drawn = "";

  function leave(): void {
    if (document.fullscreenElement) void document.exitFullscreen();
    turnTo(undefined);
  }

  /** The slides are the join code, the results, and then each question. */
  function step(by: number): void {
    const { slide, question = 1 } = currentPlace();
    const to = Math.min(by + (slide === "question" ? question : slide === "join" ? -1 : 0), count);
    if (to > 0) turnTo("question", to);
    else turnTo(to < 0 ? "join" : "results");
  }

  for (const button of slideButtons()) button.addEventListener("click", () => turnTo(button.dataset.slide as Slide));
  byId("projector-leave").addEventListener("click", leave);
  byId("projector-back").addEventListener("click", () => step(-1));
  byId("projector-next").addEventListener("click", () => step(1));
  byId("projector-solve").addEventListener("click", () =>
    turnTo("question", currentPlace().question, !currentPlace().solved),
  );
  byId("projector-full").hidden = !document.fullscreenEnabled;
  byId("projector-full").addEventListener("click", () => {
    void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  });
  new ResizeObserver(fitQuestion).observe(byId("projector-question"));
  addEventListener("resize", fitResults);
  addEventListener("keydown", (event) => {
    if (byId("projector").hidden || !isShortcut(event)) return;
    const { key } = event;
    if (key === "Escape") leave();
    if (key === "ArrowLeft" || key === "PageUp") step(-1);
    if (key === "ArrowRight" || key === "PageDown") step(1);
  });

  async function drawQuestion({ secret, board }: Running, number: number, solved: boolean): Promise<void> {
    const mine = JSON.stringify([secret, number, solved, board.assignment.items]);
    if (mine === drawn) return;
    drawn = mine;
    setText(byId("projector-solve"), solved ? "Hide the solution" : "Show the solution");
    try {
      const sample = (await fetchWorksheet(secret, SHOWN_VERSION)).questions[number - 1];
      if (!sample) return;
      const { question, solution, title } = sample;
      const asked = html(
        "ul",
        { class: "projector-asked" },
        question.fields.map(({ label, options = [], type }) =>
          html("li", {}, [
            ...prose(label),
            type !== "order" &&
              html(
                "ul",
                {},
                options.map((option) => html("li", {}, prose(option.label))),
              ),
          ]),
        ),
      );
      const view = createQuestion(question, solved ? solution.answer : {}, () => {});
      view.lock(true);
      const beside = solved ? await workedSolution(question, solution) : asked;
      if (mine !== drawn) return;
      setText(byId("projector-title"), `${number}. ${title}`);
      fill(byId("projector-body"), [view.statement, view.figure, beside]);
      fitQuestion();
    } catch (error) {
      drawn = "";
      fill(byId("projector-body"), [html("p", { class: "teach-error" }, [messageOf(error)])]);
    }
  }

  function drawResults(board: Board): void {
    const list = byId("projector-questions");
    const { columns, mistakes, answers } = gridFor(count);
    list.style.setProperty("--columns", String(columns));
    list.classList.toggle("has-many", count > 3);
    // Variants differ, so an answer that only one student gave tells the room nothing.
    const questions = board.questions.map((tally) => ({
      ...tally,
      mistakes: tally.mistakes.slice(0, mistakes),
      wrongAnswers: tally.wrongAnswers.filter(({ students }) => students > 1).slice(0, answers),
    }));
    drawTallies(list, { ...board, questions }, "h2", open);
    fitResults();
  }

  return (running, { slide, question = 1, solved = false }) => {
    count = running.board.questions.length;
    for (const button of slideButtons()) button.setAttribute("aria-pressed", String(button.dataset.slide === slide));
    byId("projector-join").hidden = slide !== "join";
    byId("projector-invite").hidden = slide === "join" || running.board.assignment.closed;
    byId("projector-questions").hidden = slide !== "results";
    byId("projector-question").hidden = slide !== "question";
    if (slide === "question") void drawQuestion(running, Math.min(question, count), solved);
    else drawResults(running.board);
  };
}
