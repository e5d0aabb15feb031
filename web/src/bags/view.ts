// The switch between the user's variables and the lifted graph, and the message that stands beside either figure.
import "./view.css";
import { byId, fill, setText } from "../lib/dom";
import { opensProblem } from "../sketch/history";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import { positionOf } from "../steps/timeline";
import { messageFigure } from "./figure";
import { chooseLens } from "./lens";
import { messageOfBag } from "./message";

const DRAWINGS = ["graph", "tree"];

export function mountBags(app: App): void {
  const bar = byId("lens");
  const buttons = bar.querySelectorAll<HTMLElement>("[data-lens]");
  for (const button of buttons)
    button.addEventListener("click", () => chooseLens(app, button.dataset.lens === "own" ? "own" : "lifted"));
  app.doc.subscribe(() => {
    const doc = app.doc.get();
    const drawn = app.options.get().lens === "drawn";
    if (opensProblem(doc) || doc?.origin === "blank" || (drawn && doc?.origin === "typing")) chooseLens(app, undefined);
  });
  watch([app.structure, app.view, app.options], (structure, view, { lens }) => {
    bar.hidden = !structure?.bags?.length || !DRAWINGS.includes(view);
    bar.dataset.shown = structure?.ofBags ? "own" : "lifted";
    bar.classList.toggle("is-floating", !structure?.ofBags && lens !== "lifted");
    for (const button of buttons) button.ariaPressed = String(button.dataset.lens === bar.dataset.shown);
    setText(byId("lens-why"), structure?.bagsText ?? "");
  });

  const step = derived([positionOf(app), app.selection, app.progress], (position, selection, { cliques }) => {
    return cliques[(position.stepping ? position.step?.event.clique : selection) ?? -1]?.passed;
  });
  watch([step, app.view], (passed, view) => {
    const structure = app.structure.get();
    const shown = passed && structure && [...DRAWINGS, "network"].includes(view);
    const figure = shown && messageFigure(messageOfBag(structure, passed), app.colours.get()[passed.index]);
    fill(byId("step-figure"), [figure]);
  });
}
