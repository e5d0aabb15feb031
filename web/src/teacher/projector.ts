import "./projector.css";
import { byId } from "../lib/dom";
import { isShortcut } from "../lib/keys";
import type { Board } from "./api";
import { currentPlace, goTo, type Slide } from "./place";
import { drawTallies } from "./tallies";

const slideButtons = () => document.querySelectorAll<HTMLElement>("[data-slide]");

export function mountProjector(): void {
  const turnTo = (slide?: Slide) => goTo({ ...currentPlace(), slide }, "replaceState");
  function leave(): void {
    if (document.fullscreenElement) void document.exitFullscreen();
    turnTo(undefined);
  }

  for (const button of slideButtons()) button.addEventListener("click", () => turnTo(button.dataset.slide as Slide));
  byId("projector-leave").addEventListener("click", leave);
  byId("projector-full").hidden = !document.fullscreenEnabled;
  byId("projector-full").addEventListener("click", () => {
    void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  });
  addEventListener("keydown", (event) => {
    if (byId("projector").hidden || !isShortcut(event)) return;
    const { key } = event;
    if (key === "Escape") leave();
    if (key === "ArrowLeft") turnTo("join");
    if (key === "ArrowRight") turnTo("results");
  });
}

export function drawProjector(board: Board, slide: Slide): void {
  for (const button of slideButtons()) button.setAttribute("aria-pressed", String(button.dataset.slide === slide));
  byId("projector-join").hidden = slide !== "join";
  byId("projector-invite").hidden = slide === "join" || board.assignment.closed;
  const list = byId("projector-questions");
  list.hidden = slide !== "results";
  const crowded = board.questions.length > 3;
  list.classList.toggle("has-many", crowded);
  // Variants differ, so an answer that only one student gave tells the room nothing.
  const questions = board.questions.map((tally) => ({
    ...tally,
    mistakes: tally.mistakes.slice(0, crowded ? 2 : 3),
    wrongAnswers: tally.wrongAnswers.filter(({ students }) => students > 1).slice(0, crowded ? 0 : 3),
  }));
  drawTallies(list, { ...board, questions }, "h2");
}
