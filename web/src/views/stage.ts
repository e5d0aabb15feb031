import "./stage.css";
import { cliqueNoun } from "../lib/cliques";
import { byId, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { App } from "../state/app";
import { signal, watch } from "../state/store";

/** By view, the sentence under its figure while no step is held. */
export const captions = signal<Readonly<Record<string, string>>>({});

export function setCaption(view: string, text: string): void {
  if (captions.get()[view] !== text) captions.set({ ...captions.get(), [view]: text });
}

/** Shows or hides the tab of a view that only some problems have. */
export function offerView(app: App, view: string, offered: boolean): void {
  const tab = document.querySelector<HTMLElement>(`[data-view="${view}"]`);
  if (tab) tab.hidden = !offered;
  if (!offered && app.view.get() === view) app.view.set("graph");
}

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
  watch([app.structure, app.view], (graph, view) => {
    if (!graph) return;
    const own = view === "network" && graph.posed;
    const counts = own
      ? [plural(own.labels.length, "node"), plural(own.edges.length, "edge")]
      : [
          graph.ofBags ? plural(graph.nodes.length - 1, "variable") : plural(graph.nodes.length, "node"),
          plural(graph.cliques.length, cliqueNoun(graph)),
        ];
    setText(byId("counts"), counts.map((count) => count.replace(" ", "\u00a0")).join(", "));
  });
}
