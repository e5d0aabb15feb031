// Two views that only some problems have, and that open by themselves where the graph of cliques would say little:
// the user's own graph under a graph problem, and the objective's matrix where a clique is too dense to draw.
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import { offerView, setCaption } from "./stage";

/** A clique of more nodes than this is drawn as a disc of edges. */
const MOST_DRAWN = 24;
/** A large clique with more products than this for each variable is crowded, whatever its bags. */
const MOST_PRODUCTS = 5;
/** Origins of a text that was not drawn or dialled, so that a change of view interrupts no gesture. */
const WRITTEN = ["file", "link", "example", "restore", "pose", "default-pose", "typing"];

const LOADERS: Record<string, (app: App) => Promise<void>> = {
  network: async (app) => (await import("./network")).mountNetwork(app),
  matrix: async (app) => (await import("./matrix")).mountMatrix(app),
};

/** Whether one large clique, or one large bag, makes up most of the drawing, or the products alone would crowd it. */
function isDense({ bags, cliques, nodes, objective }: Structure): boolean {
  const crowded = objective && objective.products.length > MOST_PRODUCTS * objective.names.length;
  if (crowded && cliques.some((clique) => clique.nodes.length > MOST_DRAWN)) return true;
  const sizes = bags?.map(({ variables }) => variables.length) ?? cliques.map((clique) => clique.nodes.length);
  const all = bags ? new Set(bags.flatMap(({ variables }) => variables)).size : nodes.length;
  return sizes.some((size) => size > MOST_DRAWN && 2 * size > all);
}

function bestView(structure: Structure): string {
  const { posed, objective } = structure;
  const dense = posed ? isDense({ ...structure, bags: undefined }) : isDense(structure);
  if (posed && !posed.omitted && (posed.problem !== "sketch" || dense)) return "network";
  if (!dense) return "graph";
  return objective ? "matrix" : "pattern";
}

export function mountOwnViews(app: App): void {
  let best = "graph";
  watch([derived([app.run], (run) => run?.structure)], (structure) => {
    if (!structure) return;
    const before = best;
    best = bestView(structure);
    const view = app.view.get();
    const follows = view === "graph" ? WRITTEN.includes(app.doc.get()?.origin ?? "") : view === before;
    const declined = app.options.get().lifted === true && ["link", "restore"].includes(app.doc.get()?.origin ?? "");
    if (best !== before && follows && !declined) app.view.set(best);
    offerView(app, "network", Boolean(structure.posed && !structure.posed.omitted));
    offerView(app, "matrix", Boolean(structure.objective));
  });
  // Graph is also every link's default, so a link has to say that it was chosen over the better view.
  app.view.subscribe(() => {
    const { lifted, ...rest } = app.options.get();
    const chosen = best !== "graph" && app.view.get() === "graph";
    if (chosen !== Boolean(lifted)) app.options.set(chosen ? { ...rest, lifted: true } : rest);
  });
  const loaded = new Set<string>();
  watch([app.view], (view) => {
    if (loaded.has(view)) return;
    loaded.add(view);
    LOADERS[view]?.(app).catch(() => setCaption(view, "This view could not be loaded. Reload the page to try again."));
  });
}
