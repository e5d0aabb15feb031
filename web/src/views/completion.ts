import "../completion/completion.css";
import { page } from "../api";
import { nodeLabel } from "../lib/cliques";
import { byId, setText } from "../lib/dom";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";

/** Up to four nodes, every DNN matrix is completely positive. */
const SMALLEST_GAP = 5;

/** The ways into the Completion view, which is loaded on first use. */
export function mountCompletion(app: App): void {
  let loading: Promise<{ openGap(labels: string[]): void } | undefined> | undefined;
  function load() {
    loading ??= import("../completion/view").then(
      ({ mountView }) => mountView(app),
      () => void setText(byId("completion-verdict"), "This view could not be loaded. Reload the page to try again."),
    );
    return loading;
  }
  function enter(): void {
    app.view.set("completion");
    // The button that was pressed is about to be hidden.
    requestAnimationFrame(() => byId("completion").focus({ preventScroll: true }));
  }
  const large = derived([app.structure, app.selection, app.stale], (structure, index, stale) => {
    if (!structure || stale || page.embed) return null;
    const nodes = structure.cliques[index ?? -1]?.nodes.filter((node) => !structure.nodes[node - 1]?.slack) ?? [];
    return nodes.length >= SMALLEST_GAP ? nodes.map((node) => nodeLabel(structure, node)) : null;
  });

  byId("sketch-counterexample").addEventListener("click", () => {
    app.options.set({ ...app.options.get(), completion: "counterexample" });
    enter();
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-open-gap]")) {
    button.addEventListener("click", async () => {
      const labels = large.get();
      if (!labels) return;
      (await load())?.openGap(labels);
      enter();
    });
    watch([large], (labels) => {
      button.hidden = !labels;
    });
  }
  watch([app.view], (view) => view === "completion" && load());
}
