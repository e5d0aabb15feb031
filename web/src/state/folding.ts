import { ORIGIN, type Point } from "../layout/geometry";
import { foldTree, type Opening, type Outline, unfolded } from "../layout/outline";
import type { Structure } from "../protocol";
import { derived, type Readable, signal } from "./store";

/** The most cliques that each figure draws without folding. */
const GRAPH_LIMIT = 500;
const TREE_LIMIT = 24;
/** The oldest opening closes again, which bounds the figures. */
const MOST_OPENINGS = 4;

/** The outlines that the graph and the tree draw, and the means to open their folds. */
export function createFolding(structure: Readable<Structure | null>) {
  const openings = signal<readonly Opening[]>([]);
  const whole = derived([structure], (graph) => graph && unfolded(graph));
  const tree = derived([whole, openings], (all, opened) =>
    all && all.shown.length > TREE_LIMIT ? foldTree(all.structure, opened) : all,
  );
  const graph = derived([whole, tree], (all, folded) => (all && all.shown.length > GRAPH_LIMIT ? folded : all));
  const open = (seeds: Opening) => openings.set([...openings.get(), seeds].slice(-MOST_OPENINGS));
  return {
    graph,
    tree,
    open,
    close: () => openings.set([]),
    /** Shows a hidden clique, with its neighbours in the order of solving, which the next steps visit. */
    reveal(clique: number): void {
      const outline = tree.get();
      if (outline?.folds[outline.holder[clique] ?? -1]) {
        open([0, 1, -1, 2, -2, 3, -3].map((offset) => clique + offset).filter((index) => index >= 0));
      }
    },
  };
}

/** Places every node of the whole graph, given the places of the outline's. A hidden node lies at its fold. */
export function placeNodes(whole: Structure, outline: Outline, drawn: Point[]): Point[] {
  if (outline.structure === whole) return drawn;
  const places = whole.nodes.map(() => ORIGIN);
  for (const [index, { nodes }] of whole.cliques.entries()) {
    const fold = outline.folds[outline.holder[index] ?? -1];
    if (fold) for (const node of nodes) places[node - 1] = drawn[fold.node - 1] ?? ORIGIN;
  }
  for (const [i, node] of outline.nodes.entries()) if (node) places[node - 1] = drawn[i] ?? ORIGIN;
  return places;
}
