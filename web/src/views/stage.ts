import "./stage.css";
import { byId, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { App } from "../state/app";
import { watch } from "../state/store";

/** Switches between the figures. */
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
    if (!graph) return;
    const counts = [plural(graph.nodes.length, "node"), plural(graph.cliques.length, "clique")];
    setText(byId("counts"), counts.map((count) => count.replace(" ", "\u00a0")).join(", "));
  });
}
