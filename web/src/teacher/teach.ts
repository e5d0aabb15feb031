// Chooses the view that the history entry asks for, and feeds it the live board.
import { byId, setText } from "../lib/dom";
import type { Board } from "./api";
import { drawBanner } from "./banner";
import { mountDesk } from "./desk";
import { type Ending, followBoard } from "./live";
import { currentPlace, startAfresh } from "./place";
import { mountPlan } from "./plan";
import { drawProjector, mountProjector } from "./projector";
import { forget } from "./remembered";
import { showTimeZone } from "./time";

const VIEWS = ["planning", "desk", "projector", "absent"] as const;

const ABSENCES = {
  deleted: ["The assignment is deleted", "Its questions, names and answers are gone from the server."],
  unknown: [
    "No assignment has this link",
    "Check that the link was copied whole. If it was, the assignment has been deleted.",
  ],
  unreachable: ["Waiting for the server", "The server cannot be reached. This page keeps trying."],
} as const;

export function mountTeaching(): void {
  const desk = mountDesk((gone) => gone === secret && end("deleted"));
  const drawPlan = mountPlan();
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
    const { slide } = currentPlace();
    drawBanner(board);
    if (slide) drawProjector(board, slide);
    else desk.draw({ secret, board });
    show(slide ? "projector" : "desk");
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
      drawPlan();
      show("planning");
    }
  }

  for (const link of document.querySelectorAll<HTMLElement>("[data-afresh]"))
    link.addEventListener("click", startAfresh);
  showTimeZone();
  mountProjector();
  addEventListener("popstate", arrive);
  arrive();
}
