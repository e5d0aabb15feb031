// Chooses the view that the history entry asks for, and feeds it the live board.
import { byId, setText } from "../lib/dom";
import type { Board } from "./api";
import { drawBanner } from "./banner";
import { mountDesk } from "./desk";
import { type Ending, followBoard } from "./live";
import { currentPlace, startAfresh } from "./place";
import { openPlan } from "./plan";
import { mountProjector } from "./projector";
import { forget } from "./remembered";
import { mountReview } from "./review";
import { showTimeZone } from "./time";

const VIEWS = ["planning", "desk", "projector", "absent"] as const;

const ABSENCES = {
  deleted: ["The assignment is deleted", "Its questions, names and answers are gone from the server."],
  unknown: [
    "No assignment has this link",
    "Check that the link was copied whole. If it was, the assignment has been deleted, or has expired.",
  ],
  unreachable: ["Waiting for the server", "The server cannot be reached. This page keeps trying."],
} as const;

export function mountTeaching(): void {
  const review = mountReview(() => (secret && board ? { secret, board } : undefined));
  const desk = mountDesk((gone) => gone === secret && end("deleted"), review);
  const drawProjector = mountProjector(review);
  let secret: string | undefined;
  let board: Board | undefined;
  let stop = () => {};
  let shown: string | undefined;

  function show(view: (typeof VIEWS)[number]): void {
    if (view === shown) return;
    for (const id of VIEWS) byId(id).hidden = id !== view;
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    desk.conceal();
    scrollTo(0, 0);
    if (shown) byId(view).querySelector("h1")?.focus();
    shown = view;
  }

  function absent(why: keyof typeof ABSENCES): void {
    setText(byId("absent-title"), ABSENCES[why][0]);
    setText(byId("absent-text"), ABSENCES[why][1]);
    show("absent");
  }

  function end(why: Ending): void {
    stop();
    if (secret && why === "deleted") forget(secret);
    board = undefined;
    absent(why);
  }

  function draw(): void {
    if (!secret || !board) return;
    const place = currentPlace();
    if (place.editing) {
      if (shown !== "planning") void openPlan({ secret, board });
      show("planning");
      return;
    }
    drawBanner(board);
    if (place.slide) drawProjector({ secret, board }, place);
    else desk.draw({ secret, board });
    show(place.slide ? "projector" : "desk");
  }

  function connected(live: boolean): void {
    for (const state of document.querySelectorAll(".link-state")) {
      setText(state, live ? "Live" : "Reconnecting…");
      state.classList.toggle("is-live", live);
    }
    if (!live && !board) absent("unreachable");
  }

  function receive(next: Board): void {
    board = next;
    draw();
  }

  function arrive(): void {
    const place = currentPlace();
    if (place.secret !== secret) {
      stop();
      desk.conceal();
      [secret, board] = [place.secret, undefined];
      if (secret) {
        // The last assignment's controls must not stand in for this one's while it loads.
        for (const id of VIEWS) byId(id).hidden = true;
        shown &&= "loading";
        stop = followBoard(secret, { board: receive, connected, ended: end });
      }
    }
    if (secret) draw();
    else {
      void openPlan();
      show("planning");
    }
  }

  for (const link of document.querySelectorAll<HTMLElement>("[data-afresh]"))
    link.addEventListener("click", startAfresh);
  showTimeZone();
  for (const button of document.querySelectorAll("[data-dismiss]"))
    button.addEventListener("click", () => button.closest("dialog")?.close());
  addEventListener("popstate", arrive);
  arrive();
}
