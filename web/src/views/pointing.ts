import { isEscape } from "../lib/keys";
import type { App } from "../state/app";
import { watch } from "../state/store";

/** Links the views: any element with data-clique can be pointed at and selected, and gets .is-hover and .is-selected. */
export function mountPointing(app: App): void {
  const hover = ({ target }: Event) => app.hover.set(cliqueAt(target));
  document.addEventListener("pointerover", (event) => event.pointerType === "touch" || hover(event));
  document.addEventListener("focusin", hover);
  document.documentElement.addEventListener("pointerleave", () => app.hover.set(null));
  document.addEventListener("click", ({ target }) => {
    const clique = cliqueAt(target);
    if (clique !== null) app.selection.set(clique === app.selection.get() ? null : clique);
    else if (target instanceof SVGSVGElement && target.matches(".canvas")) app.selection.set(null);
  });
  document.addEventListener("keydown", (event) => isEscape(event) && app.selection.set(null));

  // Views redraw on these signals, and their new elements need marking too.
  const [markPointed, markSelected] = [marker("is-hover"), marker("is-selected")];
  const redrawn = [app.progress, app.view, app.positions, app.options, app.folding.tree];
  watch([app.hover, app.selection, ...redrawn], (pointed, selected) => {
    markPointed(pointed);
    markSelected(selected);
  });
}

function cliqueAt(target: EventTarget | null): number | null {
  const index = target instanceof Element ? target.closest("[data-clique]")?.getAttribute("data-clique") : null;
  return index ? Number(index) : null;
}

/** Moves a class to the elements of one clique. With no clique, the page is not searched. */
function marker(name: string): (clique: number | null) => void {
  let marked: Element[] = [];
  return (clique) => {
    const next = new Set(clique === null ? [] : document.querySelectorAll(`[data-clique="${clique}"]`));
    for (const element of marked) if (!next.has(element)) element.classList.remove(name);
    for (const element of next) element.classList.toggle(name, true);
    marked = [...next];
  };
}
