// Presenting: the figure and the step's sentence alone, on the whole screen.
import "./present.css";
import { byId } from "../lib/dom";
import { isChord, isShortcut, isTyping } from "../lib/keys";
import type { App } from "../state/app";
import { signal } from "../state/store";

/** What clickers and speakers press, as the keys that every player takes. */
const AS_PLAYER_KEY: Record<string, string> = {
  PageDown: ".",
  ArrowRight: ".",
  ArrowDown: ".",
  " ": ".",
  PageUp: ",",
  ArrowLeft: ",",
  ArrowUp: ",",
  Home: "<",
  End: ">",
};
/** Keys that go on to the players and the figure. Any other letter would pick a drawing tool that is out of sight. */
const PASSING = /^([.,<>k+=0-]|Tab|Enter|Shift|F\d+)$/;
/** The views that the solve's player steps through. */
const STEPPED = ["graph", "tree", "pattern", "network", "matrix"];

export const presenting = signal(false);

export function mountPresent(app: App): void {
  const { body, documentElement: root } = document;
  /** A talk that opens on the answer has it as its title, and the first click goes to the first step. */
  let onTitle = false;

  function present(on: boolean): void {
    if (on === presenting.get()) return;
    presenting.set(on);
    body.classList.toggle("is-presenting", on);
    onTitle = on && app.cursor.get() === null;
    byId("present-hint").hidden = !onTitle;
    // A phone or a frame may refuse the full screen, and the window then serves.
    if (on && document.fullscreenEnabled) root.requestFullscreen().catch(() => {});
    if (!on && document.fullscreenElement) document.exitFullscreen().catch(() => {});
    byId(on ? "stage" : "present").focus({ preventScroll: true });
  }

  function step(key: string): void {
    const starts = key === "." && onTitle && STEPPED.includes(app.view.get());
    body.dispatchEvent(new KeyboardEvent("keydown", { key: starts ? "<" : key, bubbles: true, cancelable: true }));
  }

  app.cursor.subscribe(() => {
    onTitle = false;
    byId("present-hint").hidden = true;
  });
  byId("present").addEventListener("click", () => present(true));
  byId("present-close").addEventListener("click", () => present(false));
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || present(false));
  addEventListener("popstate", () => present(false));
  addEventListener("keydown", (event) => event.key.toLowerCase() === "p" && isShortcut(event) && present(true));

  const whilePresenting = (event: KeyboardEvent) => {
    const { key, target } = event;
    if (!presenting.get() || isChord(event) || PASSING.test(key)) return;
    const clicker = key === "PageUp" || key === "PageDown" || key === "Escape";
    const own = isTyping(event) || (key === " " && target instanceof HTMLButtonElement);
    if (own && !clicker) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const playerKey = AS_PLAYER_KEY[key];
    if (playerKey) step(playerKey);
    else if (key === "Escape" || key.toLowerCase() === "p") present(false);
  };
  addEventListener("keydown", whilePresenting, { capture: true });
}
