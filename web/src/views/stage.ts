import "./stage.css";
import { byId, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { App } from "../state/app";
import type { Progress } from "../state/fold";
import { watch } from "../state/store";

/** Switches between the figures, and tells the current step beneath them. */
export function mountStage(app: App): void {
  const stage = byId("stage");
  const buttons = stage.querySelectorAll<HTMLElement>("[data-view]");
  for (const button of buttons) button.addEventListener("click", () => app.view.set(button.dataset.view ?? "graph"));

  watch([app.view], (view) => {
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.view === view));
    for (const panel of stage.querySelectorAll<HTMLElement>("[data-view-panel]")) {
      panel.hidden = panel.dataset.viewPanel !== view;
    }
  });
  watch([app.structure], (graph) => {
    if (graph)
      setText(byId("counts"), `${plural(graph.nodes.length, "node")}, ${plural(graph.cliques.length, "clique")}`);
  });
  watch([app.stale, app.attempt, app.progress, app.selection], (stale, { phase }, progress, selection) => {
    const behind = stale && (phase === "failed" || phase === "stopped");
    stage.classList.toggle("is-stale", behind);
    setText(byId("caption"), behind ? "This figure belongs to an earlier text." : caption(app, progress, selection));
  });
}

/** During a run, the current step; after it, the step in which the selected clique passed its value up. */
function caption(app: App, { result, step, cliques }: Progress, selection: number | null): string {
  if (!result) return step?.text ?? "";
  const passed = app.run.get()?.events.find(({ type, clique }) => type === "value_passed_up" && clique === selection);
  if (passed?.text) return passed.text;
  const negated = result.maximize
    ? "The solver minimises the negated objective, so values here have the opposite sign."
    : "";
  if (cliques.length < 2) return negated;
  return `Each clique shows the value that it passes up the tree. ${negated || "Select one to see how."}`;
}
