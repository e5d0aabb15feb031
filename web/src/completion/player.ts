// Moves through the steps of a completion, or the sentences of an argument.
import { byId, setAttributes, setText } from "../lib/dom";
import { isShortcut } from "../lib/keys";
import type { App } from "../state/app";

const STEP_MS = 2200;

export interface Reel {
  /** Ascending. They may change while the reel is shown: a large matrix has those near its window. */
  stops(): number[];
  name(stop: number): string;
  show(stop: number): void;
}

export type Player = ReturnType<typeof createPlayer>;

export function createPlayer(app: App) {
  const [panel, play] = [byId("completion-player"), byId("completion-play")];
  const scrubber = byId<HTMLInputElement>("completion-scrubber");
  let reel: Reel | null = null;
  let at = 0;
  let timer = 0;
  const stops = () => reel?.stops() ?? [];
  const next = () => stops().find((stop) => stop > at);
  const previous = () => stops().findLast((stop) => stop < at);

  function refresh(): void {
    const name = reel?.name(at) ?? "";
    setAttributes(scrubber, { max: stops().length - 1, "aria-valuetext": name });
    scrubber.value = String(stops().findLastIndex((stop) => stop <= at));
    setText(byId("completion-count"), name);
    setText(play, timer ? "Pause" : "Play");
    byId("completion-sentence").ariaLive = timer ? "off" : "polite";
    byId("completion-back").ariaDisabled = String(previous() === undefined);
    byId("completion-forward").ariaDisabled = String(next() === undefined);
  }

  function go(stop: number | undefined, playing = false): void {
    clearTimeout(timer);
    if (stop !== undefined) at = stop;
    const pace = STEP_MS / (Number(app.options.get().speed) || 1);
    timer = playing && next() !== undefined ? setTimeout(() => go(next(), true), Math.max(100, pace)) : 0;
    refresh();
    if (stop !== undefined) reel?.show(stop);
  }

  const toggle = () => (timer ? go(undefined) : go(next() ?? stops()[0], true));
  const keys: Record<string, () => void> = {
    ",": () => go(previous()),
    ".": () => go(next()),
    "<": () => go(stops()[0]),
    ">": () => go(stops().at(-1)),
    k: toggle,
  };
  play.addEventListener("click", toggle);
  byId("completion-back").addEventListener("click", () => go(previous()));
  byId("completion-forward").addEventListener("click", () => go(next()));
  scrubber.addEventListener("input", () => go(stops()[scrubber.valueAsNumber]));
  app.view.subscribe(() => go(undefined));
  // The solver's player is out of sight in this view, so its keys serve this one.
  document.addEventListener("keydown", (event) => {
    const act = keys[event.key];
    if (!act || app.view.get() !== "completion" || !isShortcut(event)) return;
    event.preventDefault();
    act();
  });

  return {
    refresh,
    load(shown: Reel | null, stop = 0): void {
      reel = shown;
      panel.hidden = !shown;
      go(stop);
    },
  };
}
