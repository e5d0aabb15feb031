import { bagAccount } from "../bags/message";
import { isWide } from "../bags/structure";
import { drawFigure, EDGE_KINDS, edgesDrawn, type Figure } from "../drawing/structure";
import { bounds, ORIGIN } from "../layout/geometry";
import { HULL_MARGIN } from "../layout/hull";
import { memberships } from "../lib/cliques";
import { byId, setText, svg } from "../lib/dom";
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { accountWords } from "./account";
import { type Canvas, createCanvas } from "./canvas";
import { openOnClick, showOutlineProgress } from "./folds";

export function mountGraph(app: App): Canvas {
  const canvas = createCanvas(byId<SVGSVGElement>("graph"));
  const layer = canvas.world.appendChild(svg("g", { class: "drawing" }));
  let figure: Figure | undefined;
  let whole: Structure | null = null;
  openOnClick(app, layer, () => figure?.outline ?? null);
  watch([app.folding.graph, app.positions], (outline, positions) => {
    if (!outline) return;
    const places = outline.nodes.map((node, i) => positions[node - 1] ?? app.layout.get()[i] ?? ORIGIN);
    if (outline !== figure?.outline) {
      // An edit leaves the view alone while the user is at work on a clique.
      const edited = whole !== null && whole !== app.structure.get();
      const atWork = app.doc.get()?.origin === "slider" || app.selection.get() !== null;
      if (!(edited && atWork && outline.folds.length === 0))
        canvas.frame(bounds(places, HULL_MARGIN + (outline.folds.length ? 40 : 16)));
      whole = app.structure.get();
      figure = drawFigure(layer, outline, app.colours.get());
      showOutlineProgress(figure.marks, outline, app.progress.get());
      showLegend(outline.structure);
    }
    figure.move(places);
  });
  watch([app.progress], (progress) => {
    if (figure) showOutlineProgress(figure.marks, figure.outline, progress);
    const structure = app.structure.get();
    const passed = progress.cliques.map((state) => state.passed);
    const account = structure?.ofBags ? bagAccount(structure, passed, progress.result) : accountWords(progress.result);
    setText(byId("legend-account"), account);
    byId("legend-account").hidden = !account;
    byId("legend-blame").hidden = progress.result?.blame === undefined && !passed.some((step) => step?.gap);
  });
  return canvas;
}

/** The legend lists only what the figure has. */
function showLegend(structure: Structure): void {
  const present: Record<string, boolean | undefined> = {
    constant: !structure.ofBags,
    cut: [...memberships(structure)].some(([node, count]) => node !== 1 && count > 1),
    slack: structure.nodes.some(({ slack }) => slack),
    omitted: structure.edgesOmitted && !(structure.ofBags && structure.aggregated?.length),
    ...Object.fromEntries(EDGE_KINDS.map((kind) => [kind, edgesDrawn(structure, kind).length > 0])),
  };
  // Where bags overlap in several variables, a shared node does not cut the graph.
  const shared = byId("legend").querySelector('[data-key="cut"]');
  if (shared) setText(shared, structure.ofBags && isWide(structure) ? "in several bags" : "cut node");
  const solid = byId("legend").querySelector('[data-key="aggregated"]');
  if (solid) setText(solid, structure.terms ? "in one term" : "in a term or a linear constraint");
  for (const item of byId("legend").querySelectorAll<HTMLElement>("li:not([id])"))
    item.hidden = !present[item.dataset.key ?? ""];
}
