// The Completion view: chooses the mode, and starts it afresh for each problem.
import { byId } from "../lib/dom";
import { messageOf } from "../lib/format";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import { showCounterexample } from "./counterexample";
import { showSolution } from "./filling";
import { createGaps, showGap } from "./gap";
import { createGrid } from "./grid";
import { showOwn } from "./own";
import { createPlayer } from "./player";
import { createScene, type Scene, say } from "./scene";

const MODES = ["solution", "own", "counterexample"] as const;

export function mountView(app: App) {
  const panel = byId("completion");
  const [grid, player, gaps] = [createGrid(), createPlayer(app), createGaps(app)];
  const mode = derived([app.options], ({ completion }) => MODES.find((name) => name === completion) ?? "solution");
  const source = derived([app.run], (run) => run?.source);
  const shown = derived([app.view], (view) => view === "completion");
  /** Why there is nothing to show yet. Only the solution waits for the solver. */
  const obstacle = derived([app.attempt, app.stale, source, mode], ({ phase }, stale, text, name) => {
    const busy = phase === "pending" || phase === "running";
    if (stale || !text) return busy ? "Reading the problem…" : "There is no matrix until the problem can be read.";
    return busy && name === "solution" ? "Solving…" : "";
  });
  let scene: Scene | undefined;
  let before = "";
  /** While a gap is being opened, the view waits for it. */
  let opening = false;

  async function show(next: Scene): Promise<void> {
    if (mode.get() === "solution") return showSolution(next);
    if (mode.get() === "own") return showOwn(next);
    const gap = await gaps.find(next);
    if (next.live) return gap ? showGap(next, gap) : showCounterexample(next);
  }

  function begin(): Scene | undefined {
    const [text, structure] = [source.get(), app.structure.get()];
    if (scene) scene.live = false;
    player.load(null);
    scene = text && structure ? createScene(app, grid, player, text, structure) : undefined;
    return scene;
  }

  async function render(): Promise<void> {
    const next = begin();
    if (!shown.get()) return;
    // The old figures stay, dimmed and inert, while those of an edited problem are on their way.
    if (before !== mode.get()) next?.clear();
    before = mode.get();
    wait(true);
    say(obstacle.get() || "Working…");
    if (!next || obstacle.get() || opening) return;
    await show(next).catch((error) => fail(next, error));
    if (next.live) wait(false);
  }

  function wait(waiting: boolean): void {
    panel.ariaBusy = String(waiting);
    for (const id of ["matrix", "drawing", "details", "actions"]) byId(`completion-${id}`).inert = waiting;
  }

  function fail(failed: Scene | undefined, error: unknown): void {
    if (!failed?.live) return;
    failed.clear();
    say(messageOf(error), "bad");
    wait(false);
  }

  for (const button of panel.querySelectorAll<HTMLElement>("[data-matrix]")) {
    const name = button.dataset.matrix ?? "";
    button.addEventListener("click", () => {
      if (name === mode.get()) void render();
      else app.options.set({ ...app.options.get(), completion: name });
    });
    watch([mode], (now) => button.setAttribute("aria-pressed", String(now === name)));
  }
  watch([shown, mode, source, obstacle], render);

  return {
    async openGap(labels: string[]): Promise<void> {
      if (opening) return;
      opening = true;
      void render();
      const fault = await gaps.open(labels).catch((error: unknown) => error);
      // The frame that shows the view comes first, or it would wipe out the fault.
      await new Promise(requestAnimationFrame);
      opening = false;
      if (fault) fail(begin(), fault);
      else await render();
    },
  };
}
