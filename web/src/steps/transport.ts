import type { App } from "../state/app";
import { derived, type Readable, signal } from "../state/store";
import { type Position, positionOf } from "./timeline";

export const SPEEDS = [0.5, 1, 2, 4, 16, 64, 1024];
/** How long a step is shown at speed 1. */
const STEP_MS = 1800;
const FRAME_MS = 30;

/** Moves the cursor, a step at a time. */
export interface Transport {
  position: Readable<Position>;
  playing: Readable<boolean>;
  speed: Readable<number>;
  /** Pauses at a step. Infinity follows the run. */
  seek(index: number): void;
  move(by: number): void;
  toggle(): void;
}

export function createTransport(app: App): Transport {
  const position = positionOf(app);
  const playing = signal(false);
  const speed = derived([app.options], (options) => SPEEDS.find((value) => value === Number(options.speed)) ?? 1);
  let timer = 0;

  function show(index: number): void {
    const { steps } = position.get().timeline;
    const step = steps[Math.max(0, Math.min(index, steps.length - 1))];
    app.cursor.set(!step || index === Infinity || step.event.type === "result" ? null : step.end);
  }

  function pause(): void {
    clearTimeout(timer);
    playing.set(false);
  }

  /** High speeds take several steps a frame. A player that has caught up with the solver waits for it. */
  function schedule(): void {
    const stride = Math.ceil((FRAME_MS * speed.get()) / STEP_MS);
    clearTimeout(timer);
    timer = setTimeout(advance, (stride * STEP_MS) / speed.get(), stride);
  }

  function advance(stride: number): void {
    const { index, timeline } = position.get();
    show(index + stride);
    const ended = index + stride >= timeline.steps.length && app.attempt.get().phase !== "running";
    if (ended) pause();
    else if (playing.get()) schedule();
  }

  function toggle(): void {
    const { index, stepping, timeline } = position.get();
    if (playing.get() || timeline.steps.length === 0) {
      pause();
      return;
    }
    const spent = index === timeline.steps.length - 1 && app.attempt.get().phase !== "running";
    if (!stepping || spent) show(0);
    playing.set(true);
    schedule();
  }

  function seek(index: number): void {
    pause();
    show(index);
  }

  app.cursor.subscribe(() => app.cursor.get() === null && pause());
  app.doc.subscribe(pause);
  speed.subscribe(() => playing.get() && schedule());
  return { position, playing, speed, seek, toggle, move: (by) => seek(position.get().index + by) };
}
