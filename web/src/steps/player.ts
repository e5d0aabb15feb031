import "./player.css";
import { byId, fill, html, setAttributes, setText } from "../lib/dom";
import { isShortcut } from "../lib/keys";
import type { App } from "../state/app";
import { watch } from "../state/store";
import type { Position } from "./timeline";
import { SPEEDS, type Transport } from "./transport";

type Action = "first" | "back" | "play" | "forward" | "last";

/** These work anywhere but in a field. */
const LETTER_KEYS: Record<string, Action> = { ",": "back", ".": "forward", "<": "first", ">": "last", k: "play" };
/** These pan a figure and scroll a panel too, so they work only where they have no other meaning. */
const PLAIN_KEYS: Record<string, Action> = {
  ArrowLeft: "back",
  ArrowRight: "forward",
  Home: "first",
  End: "last",
  " ": "play",
};

/** Wires the buttons, the scrubber, the speed and the keys. */
export function mountPlayer(app: App, transport: Transport): void {
  const player = byId("player");
  const scrubber = byId<HTMLInputElement>("scrubber");
  const speed = byId<HTMLSelectElement>("speed");
  const actions: Record<Action, () => void> = {
    first: () => transport.seek(0),
    back: () => transport.move(-1),
    play: transport.toggle,
    forward: () => transport.position.get().stepping && transport.move(1),
    last: () => transport.seek(Infinity),
  };
  for (const [name, act] of Object.entries(actions)) byId(`step-${name}`).addEventListener("click", act);
  scrubber.addEventListener("input", () => transport.seek(scrubber.valueAsNumber));
  fill(
    speed,
    SPEEDS.map((value) => html("option", { value }, [`${value}×`])),
  );
  speed.addEventListener("change", () => app.options.set({ ...app.options.get(), speed: Number(speed.value) }));
  // On the window, so that every view has had its turn to claim the key.
  window.addEventListener("keydown", (event) => {
    const action = actionOf(event, player);
    if (!action) return;
    event.preventDefault();
    actions[action]();
  });

  watch([transport.speed], (value) => {
    speed.value = String(value);
  });
  watch([transport.playing], (playing) => {
    player.classList.toggle("is-playing", playing);
    setAttributes(byId("step-play"), { "aria-label": playing ? "Pause" : "Play" });
  });
  watch([transport.position, app.attempt], (position, { phase }) => showPosition(position, phase === "running"));
}

function actionOf(event: KeyboardEvent, player: HTMLElement): Action | undefined {
  const { target, key } = event;
  if (!isShortcut(event) || !(target instanceof Element)) return;
  if (key === " " && target.closest("button")) return;
  const free = target === document.body || player.contains(target);
  return LETTER_KEYS[key] ?? (free ? PLAIN_KEYS[key] : undefined);
}

function showPosition({ timeline, index, stepping }: Position, running: boolean): void {
  const count = timeline.steps.length;
  const last = Math.max(1, count - 1);
  const [now, total] = [Math.min(index + 1, count), count].map((value) => value.toLocaleString("en"));
  const scrubber = byId<HTMLInputElement>("scrubber");
  setAttributes(scrubber, { max: last, disabled: count === 0, "aria-valuetext": `Step ${now} of ${total}` });
  scrubber.value = String(index);
  setText(byId("step-count"), count ? `${now} / ${total}${running ? "+" : ""}` : "");

  // Not `disabled`, which would drop the keyboard's focus at either end.
  for (const name of ["first", "back"]) byId(`step-${name}`).ariaDisabled = String(index === 0);
  for (const name of ["forward", "last"]) byId(`step-${name}`).ariaDisabled = String(!stepping);

  const turn = timeline.turn === undefined ? 100 : (100 * (timeline.turn - 0.5)) / last;
  setAttributes(byId("way-up"), { width: `${turn}%` });
  setAttributes(byId("way-down"), { x: `${turn}%`, width: `${100 - turn}%` });
  setAttributes(byId("way-turn"), { x: `${turn}%` });
  byId("player").classList.toggle("has-turn", timeline.turn !== undefined);
}
