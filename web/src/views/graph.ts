import "./graph.css";
import { bounds, centroid, coordinates, distance, ORIGIN, type Point } from "../layout/geometry";
import { HULL_MARGIN, hullPath } from "../layout/hull";
import { cliqueName, memberships, nodeLabel } from "../lib/cliques";
import { byId, fill, svg } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { type Canvas, createCanvas } from "./canvas";
import { type CliqueMark, showProgress } from "./marks";

const EDGE_KINDS = ["fill", "correlative", "aggregated"] as const;
const NODE_RADIUS = 14;
/** Beyond this many edges a node, edges are drawn faintly. */
const DENSE = 5;

export interface Drawing {
  structure: Structure;
  positions: Point[];
  colours: string[];
}

export function mountGraph(app: App): Canvas {
  const canvas = createCanvas(byId<SVGSVGElement>("graph"));
  const layer = canvas.world.appendChild(svg("g", { class: "drawing" }));
  let marks: CliqueMark[] = [];
  watch([app.structure, app.positions, app.colours], (structure, positions, colours) => {
    if (!structure) return;
    marks = drawGraph(layer, { structure, positions, colours });
    showProgress(marks, app.progress.get());
  });
  watch([app.structure], (structure) => {
    if (!structure) return;
    canvas.frame(bounds(app.positions.get(), HULL_MARGIN + 16));
    showLegend(structure);
  });
  watch([app.progress], (progress) => showProgress(marks, progress));
  return canvas;
}

/** Draws hulls, edges, values and nodes into a group, and returns the mark of each clique. */
export function drawGraph(world: SVGGElement, drawing: Drawing): CliqueMark[] {
  const { structure, positions } = drawing;
  const at = (node: number) => positions[node - 1] ?? ORIGIN;
  const counts = memberships(structure);
  const marks = structure.cliques.map(({ nodes }, index) => drawClique(drawing, index, nodes.map(at)));
  const edges = EDGE_KINDS.map((kind) => {
    const segments = (structure[kind] ?? []).map(([i, j]) => `M${coordinates(at(i))}L${coordinates(at(j))}`);
    return svg("path", { class: `edges ${kind}`, d: segments.join("") });
  });
  const edgeCount = EDGE_KINDS.reduce((sum, kind) => sum + (structure[kind]?.length ?? 0), 0);
  const nodes = positions.map((place, i) => drawNode(structure, i + 1, place, (counts.get(i + 1) ?? 0) > 1));
  const [hulls, values] = [marks.map(({ shape }) => shape), marks.map(({ value }) => value)];
  fill(world, [
    svg("g", {}, hulls),
    svg("g", { class: edgeCount > DENSE * positions.length && "is-dense" }, edges),
    svg("g", {}, values),
    svg("g", {}, nodes),
  ]);
  return marks;
}

function drawClique({ structure, colours }: Drawing, index: number, points: Point[]): CliqueMark {
  const d = hullPath(points);
  const title = svg("title", {}, [cliqueName(structure, index, 16)]);
  const shape = svg("path", { class: `hull ${colours[index]}`, d, "data-clique": index }, [title]);
  return { shape, value: svg("text", { class: `eta ${colours[index]}`, "data-clique": index, ...valuePlace(points) }) };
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

function drawNode(structure: Structure, node: number, place: Point, cut: boolean): SVGGElement {
  const label = nodeLabel(structure, node);
  const group = (kind: string, title: string, parts: (SVGElement | false)[]) =>
    svg("g", { class: `node ${kind}`, transform: `translate(${coordinates(place)})`, "data-node": node }, [
      svg("title", {}, [title]),
      ...parts,
    ]);
  if (node === 1) {
    const square = svg("rect", { x: -15, y: -15, width: 30, height: 30, rx: 7 });
    return group("constant", "Node 1, the constant", [square, svg("text", {}, [label])]);
  }
  if (structure.nodes[node - 1]?.slack) return group("slack", `${label} (slack)`, [pill(6, 6)]);
  // A long name stretches its circle into a pill.
  const shown = truncate(label, 10);
  const { length } = [...shown];
  const half = length > 4 ? 5 + 2.9 * length : NODE_RADIUS;
  return group(cut ? "cut" : "plain", label, [
    cut && pill(half + 4, NODE_RADIUS + 4),
    pill(half, NODE_RADIUS),
    svg("text", { class: `letters-${Math.min(length, 4)}` }, [shown]),
  ]);
}

function pill(halfWidth: number, radius: number): SVGRectElement {
  return svg("rect", { x: -halfWidth, y: -radius, width: 2 * halfWidth, height: 2 * radius, rx: radius });
}

/** The legend lists only what the figure has. */
function showLegend(structure: Structure): void {
  const present: Record<string, boolean | undefined> = {
    constant: true,
    cut: [...memberships(structure)].some(([node, count]) => node !== 1 && count > 1),
    slack: structure.nodes.some(({ slack }) => slack),
    omitted: structure.edgesOmitted,
    ...Object.fromEntries(EDGE_KINDS.map((kind) => [kind, Boolean(structure[kind]?.length)])),
  };
  for (const item of byId("legend").querySelectorAll("li")) item.hidden = !present[item.dataset.key ?? ""];
}
