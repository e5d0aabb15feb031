// The solver's graph with its cliques: live on the workbench, and still in the gallery and on the Learn page.
import type { Point } from "../layout/geometry";
import { layoutGraph } from "../layout/graph";
import { type Outline, unfolded } from "../layout/outline";
import { cliqueName, cliqueNoun, colourCliques, memberships } from "../lib/cliques";
import { fill, svg } from "../lib/dom";
import type { Edge, Structure } from "../protocol";
import { drawFold } from "../views/folds";
import type { CliqueMark } from "../views/marks";
import { drawNode } from "../views/node";
import { drawGraph, frameOf } from "./graph";

export const EDGE_KINDS = ["fill", "correlative", "aggregated"] as const;
const FOLD_WIDTH = 104;
/** Beyond this many edges a node, edges are drawn faintly. */
const DENSE = 5;
/** Beyond this many edges they are hairlines, which paint quickly, and the hulls alone stand for the fill. */
const CROWDED = 1000;
/** A clique of more nodes than this is seen from afar, so it keeps a pale tint and has its value in larger type. */
const LARGE = 24;
/** A small graph is not blown up to fill its frame. */
const LEAST_SIZE = 210;

/** A drawn graph: a mark for each clique of its outline, and the means to move its nodes. */
export interface Figure {
  outline: Outline;
  marks: CliqueMark[];
  move(places: Point[]): void;
}

export function drawFigure(world: SVGGElement, outline: Outline, colours: string[]): Figure {
  const { structure, shown, folds } = outline;
  const counts = memberships(structure);
  const marks = shown.map((index, i) =>
    folds[i]
      ? drawFold(folds[i], i, FOLD_WIDTH, cliqueNoun(structure))
      : drawClique(cliqueName(structure, i, 16), index, colours[index]),
  );
  const hulls = structure.cliques.map(({ nodes }, i) => {
    const mark = marks[i];
    if (folds[i] || !mark) return { nodes, shape: svg("path", { class: "fold-hull" }) };
    if (nodes.length > LARGE) for (const part of [mark.shape, mark.value]) part.classList.add("is-large");
    return { nodes, ...mark };
  });
  const nodes = new Map<number, SVGElement>();
  for (const [i, node] of outline.nodes.entries()) {
    if (!node || (node === 1 && structure.ofBags)) continue;
    const element = drawNode(structure, i + 1, (counts.get(i + 1) ?? 0) > 1);
    element.setAttribute("data-node", String(node));
    nodes.set(i + 1, element);
  }
  for (const [i, fold] of folds.entries()) if (fold && marks[i]) nodes.set(fold.node, marks[i].shape);
  const edges = EDGE_KINDS.map((kind) => ({ classes: `edges ${kind}`, list: edgesDrawn(structure, kind) }));
  const count = edges.reduce((sum, { list }) => sum + list.length, 0);
  const density = count <= DENSE * outline.nodes.length ? undefined : count > CROWDED ? "is-crowded" : "is-dense";
  const { layers, move } = drawGraph({ nodes: [...nodes], hulls, edges, density });
  fill(world, layers);
  return { outline, marks, move: (places) => move((node) => places[node - 1]) };
}

/** A picture that stands apart from the workbench's own graph. */
export function drawStill(structure: Structure, positions = layoutGraph(structure)) {
  const world = svg("g");
  const { marks, move } = drawFigure(world, unfolded(structure), colourCliques(structure));
  move(positions);
  // These are not the workbench's cliques and nodes, so they must not be pointed at as such.
  for (const part of world.querySelectorAll<SVGElement>("[data-clique], [data-node]")) {
    delete part.dataset.clique;
    delete part.dataset.node;
  }
  const { viewBox } = frameOf(positions, 6, LEAST_SIZE);
  return { picture: svg("svg", { class: "canvas still", viewBox, "aria-hidden": "true" }, [world]), marks };
}

/** The aggregated graph also has each pair in a linear constraint. Where the terms are known, only those are solid. */
function edgesOfKind(structure: Structure, kind: (typeof EDGE_KINDS)[number]): Edge[] {
  if (kind === "fill" || !structure.terms) return structure[kind] ?? [];
  const terms = new Set(structure.terms.map(String));
  const own = (structure.aggregated ?? []).filter((edge) => terms.has(String(edge)) === (kind === "aggregated"));
  return kind === "aggregated" ? own : [...own, ...(structure.correlative ?? [])];
}

export function edgesDrawn(structure: Structure, kind: (typeof EDGE_KINDS)[number]): Edge[] {
  const edges = edgesOfKind(structure, kind);
  const hidden = kind === "fill" && edges.length > CROWDED && edges.length > DENSE * structure.nodes.length;
  return hidden ? [] : edges;
}

function drawClique(name: string, index: number, colour = ""): CliqueMark {
  return {
    shape: svg("path", { class: `hull ${colour}`, "data-clique": index }, [svg("title", {}, [name])]),
    value: svg("text", { class: `eta ${colour}`, "data-clique": index }),
  };
}
