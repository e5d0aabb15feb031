// The form of "Fill with data".

import { isWide } from "../bags/structure";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, setText } from "../lib/dom";
import { isEscape } from "../lib/keys";
import type { App } from "../state/app";
import { watch } from "../state/store";
import type { Sketch } from "./sketch";

export function mountFill(app: App, sketch: Sketch): void {
  const form = byId<HTMLFormElement>("fill-form");
  const button = byId("fill-open");
  const seed = byId<HTMLInputElement>("fill-seed");
  const only = byId<HTMLInputElement>("fill-only");
  /** Filling changes the graph and so ends the selection, but a reroll is still meant for the same clique. */
  let clique: string[] | undefined;

  function showScope(): void {
    const [structure, index] = [app.structure.get(), app.selection.get()];
    clique = undefined;
    // Bags that overlap are one block, which can only be filled as a whole.
    if (structure && index !== null && !(structure.ofBags && isWide(structure))) {
      const nodes = structure.cliques[index]?.nodes.filter((node) => !structure.nodes[node - 1]?.slack);
      clique = nodes?.map((node) => nodeLabel(structure, node));
      setText(byId("fill-clique"), `Only ${cliqueName(structure, index)}`);
    }
    byId("fill-scope").hidden = !clique;
  }

  function show(open: boolean): void {
    form.hidden = !open;
    button.setAttribute("aria-expanded", String(open));
    if (open) showScope();
  }

  function fill(): void {
    if (!form.reportValidity()) return;
    sketch.fill(byId<HTMLSelectElement>("fill-kind").value, seed.valueAsNumber, only.checked ? clique : undefined);
  }

  function close(): void {
    show(false);
    button.focus();
  }

  button.addEventListener("click", () => show(button.getAttribute("aria-expanded") !== "true"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    fill();
    close();
  });
  byId("fill-reroll").addEventListener("click", () => {
    seed.valueAsNumber = 1 + Math.floor(Math.random() * 9999);
    fill();
  });
  form.addEventListener("keydown", (event) => isEscape(event) && close());
  addEventListener("pointerdown", (event) => {
    if (!event.composedPath().some((target) => target === form || target === button)) show(false);
  });
  watch([app.selection], (selection) => selection !== null && showScope());
}
