import "./pattern.css";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, fill, setText, svg } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Edge, Structure } from "../protocol";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import { type Canvas, createCanvas } from "../views/canvas";
import { showProgress } from "../views/marks";
import { type Block, cellsByClique, type Ordering, orderNodes } from "./sparsity";

const CELL = 24;
const MOST_NODES = 1500;
const MOST_EDGES = 30_000;
const MOST_LABELS = 300;

/** The sparsity pattern: the graph as a matrix, whose blocks are the cliques. */
export function mountPattern(app: App): void {
  const canvas = createCanvas(byId<SVGSVGElement>("pattern"));
  const mode = derived([app.options], ({ sparsity }) => (sparsity === "aggregated" ? sparsity : "correlative"));
  const buttons = byId("stage").querySelectorAll<HTMLElement>("[data-sparsity]");
  for (const button of buttons) {
    const sparsity = button.dataset.sparsity ?? "";
    button.addEventListener("click", () => app.options.set({ ...app.options.get(), sparsity }));
  }
  let drawn: { structure: Structure; mode: string; marks: { shape: SVGElement }[] } | undefined;
  watch([app.view, app.structure, mode, app.progress], (view, structure, chosen, progress) => {
    if (view !== "pattern" || !structure) return;
    if (drawn?.structure !== structure || drawn.mode !== chosen) {
      for (const button of buttons) button.ariaPressed = String(button.dataset.sparsity === chosen);
      const order = orderNodes(structure, MOST_NODES);
      if (drawn?.structure !== structure) frame(canvas, structure, order);
      drawn = { structure, mode: chosen, marks: draw(canvas, structure, order, app.colours.get(), chosen) };
    }
    showProgress(drawn.marks, progress);
  });
}

const labelsOf = (structure: Structure, { nodes }: Ordering) =>
  nodes.length > MOST_LABELS ? [] : nodes.map((node) => truncate(nodeLabel(structure, node), 10));

function frame(canvas: Canvas, structure: Structure, order: Ordering): void {
  const margin = 14 + 7 * Math.max(0, ...labelsOf(structure, order).map(({ length }) => length));
  const side = order.nodes.length * CELL + 6;
  canvas.frame({ left: -margin, top: -margin, right: side, bottom: side });
}

/** Returns the shape of each clique drawn, at the clique's index. */
function draw({ world }: Canvas, structure: Structure, order: Ordering, colours: string[], mode: string) {
  const [aggregated, correlative, added] = [
    structure.aggregated ?? [],
    structure.correlative ?? [],
    structure.fill ?? [],
  ];
  // What only a constraint joins is a zero of the aggregated pattern, and so fill there.
  const kinds: [string, Edge[], number][] = [
    ["aggregated", aggregated, 16],
    ["correlative", mode === "correlative" ? correlative : [], 13],
    ["fill", mode === "correlative" ? added : [...correlative, ...added], 4],
  ];
  const layers = kinds.map(([kind, edges, size]) => {
    const within = edges.filter(([i, j]) => order.rows.has(i) && order.rows.has(j));
    const cells = cellsByClique(order, within.slice(0, MOST_EDGES));
    return { kind, size, cells, cut: within.length > MOST_EDGES };
  });
  const marks: { shape: SVGElement }[] = [];
  const shapes = order.blocks.map((block) => {
    const { clique } = block;
    const shape = svg("g", { class: colours[clique], "data-clique": clique }, [
      svg("title", {}, [cliqueName(structure, clique, 16)]),
      svg("path", { class: "hull", d: outline(block) }),
      ...layers.map(({ kind, size, cells }) => {
        const own = cells.get(clique);
        return own && svg("path", { class: `cells ${kind}`, d: squares(own, size) });
      }),
    ]);
    marks[clique] = { shape };
    return shape;
  });
  const side = order.nodes.length * CELL;
  const diagonal = order.nodes.map((_, i): Edge => [i, i]);
  fill(world, [
    svg("rect", { class: "sheet", width: side, height: side }),
    ...shapes,
    svg("path", { class: "cells diagonal", d: squares(diagonal, 16) }),
    ...labelsOf(structure, order).flatMap(drawLabel),
  ]);

  for (const { kind, cells } of layers) byId(`pattern-${kind}`).hidden = cells.size === 0;
  const [shown, all] = [order.nodes.length, structure.nodes.length];
  const notes = [
    shown < all && `the first ${shown.toLocaleString("en")} of ${all.toLocaleString("en")} nodes`,
    (structure.edgesOmitted || layers.some(({ cut }) => cut)) && "some entries are left out: there are too many",
  ].filter(Boolean);
  setText(byId("pattern-note"), notes.join("; "));
  byId("pattern-note").hidden = notes.length === 0;
  return marks;
}

/** The square of a clique's own nodes, and the two strips in its separator's row and column. */
function outline({ first, size, separatorRow }: Block): string {
  const box = (row: number, column: number, height: number, width: number) =>
    `M${column * CELL},${row * CELL}h${width * CELL}v${height * CELL}h${-width * CELL}z`;
  if (separatorRow === undefined) return box(first, first, size, size);
  if (separatorRow === first - 1) return box(separatorRow, separatorRow, size + 1, size + 1);
  return box(first, first, size, size) + box(separatorRow, first, 1, size) + box(first, separatorRow, size, 1);
}

function squares(cells: Edge[], size: number): string {
  const inset = (CELL - size) / 2;
  return cells.map(([i, j]) => `M${j * CELL + inset},${i * CELL + inset}h${size}v${size}h${-size}z`).join("");
}

function drawLabel(label: string, row: number, labels: string[]): SVGElement[] {
  const middle = (row + 0.5) * CELL;
  const upright = labels.every(({ length }) => length <= 2);
  const above = upright ? { x: middle, y: -11 } : { class: "turned", transform: `translate(${middle},-6)rotate(-90)` };
  return [svg("text", { class: "row", x: -7, y: middle }, [label]), svg("text", above, [label])];
}
