import "./graph.css";
import { bounds, centroid, coordinates, distance, ORIGIN, type Point } from "../layout/geometry";
import { HULL_MARGIN, hullPath } from "../layout/hull";
import { type Outline, unfolded } from "../layout/outline";
import { cliqueName, memberships } from "../lib/cliques";
import { byId, fill, setAttributes, svg } from "../lib/dom";
import type { Edge, Structure } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { type Canvas, createCanvas } from "./canvas";
import { drawFold, openOnClick, showOutlineProgress } from "./folds";
import type { CliqueMark } from "./marks";
import { drawNode, NODE_RADIUS } from "./node";

const EDGE_KINDS = ["fill", "correlative", "aggregated"] as const;
const FOLD_WIDTH = 104;
/** Beyond this many edges a node, edges are drawn faintly. */
const DENSE = 5;
/** Beyond this many edges they are hairlines, which paint quickly, and the hulls alone stand for the fill. */
const CROWDED = 1000;
/** A clique of more nodes than this is seen from afar, so it keeps a pale tint and has its value in larger type. */
const LARGE = 24;

export interface Drawing {
  structure: Structure;
  positions: Point[];
  colours: string[];
}

/** A drawn graph: a mark for each clique of its outline, and the means to move its nodes. */
interface Figure {
  outline: Outline;
  marks: CliqueMark[];
  move(places: Point[]): void;
}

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
    byId("legend-blame").hidden = progress.result?.blame === undefined;
  });
  return canvas;
}

/** Draws hulls, edges, values and nodes into a group, and returns the mark of each clique. */
export function drawGraph(world: SVGGElement, { structure, positions, colours }: Drawing): CliqueMark[] {
  const figure = drawFigure(world, unfolded(structure), colours);
  figure.move(positions);
  return figure.marks;
}

function drawFigure(world: SVGGElement, outline: Outline, colours: string[]): Figure {
  const { structure, shown, folds } = outline;
  const counts = memberships(structure);
  const marks = shown.map((index, i) =>
    folds[i] ? drawFold(folds[i], i, FOLD_WIDTH) : drawClique(cliqueName(structure, i, 16), index, colours[index]),
  );
  for (const [i, { nodes }] of structure.cliques.entries()) {
    if (nodes.length > LARGE) for (const part of [marks[i]?.shape, marks[i]?.value]) part?.classList.add("is-large");
  }
  const hulls = marks.map(({ shape }, i) => (folds[i] ? svg("path", { class: "fold-hull" }) : shape));
  const edges = EDGE_KINDS.map((kind) => ({
    list: edgesDrawn(structure, kind),
    path: svg("path", { class: `edges ${kind}` }),
  }));
  const edgeCount = edges.reduce((sum, { list }) => sum + list.length, 0);
  const nodes = outline.nodes.map((node, i) =>
    node ? drawNode(structure, i + 1, (counts.get(i + 1) ?? 0) > 1) : null,
  );
  for (const [i, node] of nodes.entries()) node?.setAttribute("data-node", String(outline.nodes[i]));
  for (const [i, fold] of folds.entries()) if (fold) nodes[fold.node - 1] = marks[i]?.shape ?? null;
  fill(world, [
    svg("g", {}, hulls),
    svg(
      "g",
      { class: edgeCount > DENSE * nodes.length && (edgeCount > CROWDED ? "is-crowded" : "is-dense") },
      edges.map(({ path }) => path),
    ),
    svg(
      "g",
      {},
      marks.map(({ value }, i) => !folds[i] && value),
    ),
    svg("g", {}, nodes),
  ]);

  let before: Point[] = [];
  /** Touches only the nodes that have moved, their cliques, and the edges. */
  function move(places: Point[]): void {
    const at = (node: number) => places[node - 1] ?? ORIGIN;
    const moved = (node: number) => at(node) !== before[node - 1];
    for (const [i, node] of nodes.entries()) {
      if (moved(i + 1)) node?.setAttribute("transform", `translate(${coordinates(at(i + 1))})`);
    }
    for (const [i, clique] of structure.cliques.entries()) {
      if (!clique.nodes.some(moved)) continue;
      const points = clique.nodes.map(at);
      hulls[i]?.setAttribute("d", hullPath(points));
      if (marks[i] && !folds[i]) setAttributes(marks[i].value, { ...valuePlace(points) });
    }
    for (const { list, path } of edges) {
      path.setAttribute("d", list.map(([i, j]) => `M${coordinates(at(i))}L${coordinates(at(j))}`).join(""));
    }
    before = places;
  }
  return { outline, marks, move };
}

function edgesDrawn(structure: Structure, kind: (typeof EDGE_KINDS)[number]): Edge[] {
  const edges = structure[kind] ?? [];
  const hidden = kind === "fill" && edges.length > CROWDED && edges.length > DENSE * structure.nodes.length;
  return hidden ? [] : edges;
}

function drawClique(name: string, index: number, colour = ""): CliqueMark {
  return {
    shape: svg("path", { class: `hull ${colour}`, "data-clique": index }, [svg("title", {}, [name])]),
    value: svg("text", { class: `eta ${colour}`, "data-clique": index }),
  };
}

/** The middle of a clique. A far separator would pull the value out of the polygon, so it counts as a near one. */
function valuePlace(points: Point[]): Point {
  const [separator = ORIGIN, ...own] = points;
  if (own.length === 0) return { x: separator.x, y: separator.y + 2.6 * NODE_RADIUS };
  const middle = centroid(own);
  const length = distance(middle, separator) || 1;
  const pull = Math.min(length, own.length > 2 ? 100 : 130) / points.length / length;
  return { x: middle.x + pull * (separator.x - middle.x), y: middle.y + pull * (separator.y - middle.y) };
}

/** The legend lists only what the figure has. */
function showLegend(structure: Structure): void {
  const present: Record<string, boolean | undefined> = {
    constant: true,
    cut: [...memberships(structure)].some(([node, count]) => node !== 1 && count > 1),
    slack: structure.nodes.some(({ slack }) => slack),
    omitted: structure.edgesOmitted,
    ...Object.fromEntries(EDGE_KINDS.map((kind) => [kind, edgesDrawn(structure, kind).length > 0])),
  };
  for (const item of byId("legend").querySelectorAll<HTMLElement>("li:not([id])"))
    item.hidden = !present[item.dataset.key ?? ""];
}
