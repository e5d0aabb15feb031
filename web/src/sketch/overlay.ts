// Draws what is not part of the problem: previews, pending edits, marks and the witness.
import { coordinates } from "../layout/geometry";
import { fill, svg } from "../lib/dom";
import { type Readable, watch } from "../state/store";
import type { Canvas } from "../views/canvas";
import type { Analysis } from "./badge";
import type { Preview } from "./gestures";
import { type Pair, pairs, type SketchNode } from "./scene";
import type { Sketch } from "./sketch";

const circle = (name: string, r: number) => (node: SketchNode) =>
  svg("circle", { class: name, cx: node.at.x, cy: node.at.y, r });

/** Lines stop short of the nodes, whose labels lie beneath the overlay. */
function lines(name: string, edges: Pair[]): SVGPathElement | false {
  const segments = edges.map(([{ at: a }, { at: b }]) => {
    const trim = Math.min(0.5, 16 / Math.hypot(b.x - a.x, b.y - a.y));
    const at = (t: number) => coordinates({ x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) });
    return `M${at(trim)}L${at(1 - trim)}`;
  });
  return edges.length > 0 && svg("path", { class: name, d: segments.join("") });
}

/** A diamond has every edge but that between its first and last node; a cycle joins each node to the next. */
function witnessEdges(kind: Analysis["class"], nodes: SketchNode[]): Pair[] {
  if (kind === "chordal") return pairs(nodes).filter(([a, b]) => a !== nodes[0] || b !== nodes.at(-1));
  return nodes.map((node, i) => [node, nodes[(i + 1) % nodes.length] ?? node]);
}

export function drawOverlay(
  canvas: Canvas,
  sketch: Sketch,
  preview: Readable<Preview>,
  analysis: Readable<Analysis | null>,
): void {
  const layer = canvas.overlay.appendChild(svg("g", { "aria-hidden": "true" }));
  // The witness's edges run beneath the drawing, where they cross no label.
  const beneath = svg("g", { class: "overlay", "aria-hidden": "true" });
  canvas.world.prepend(beneath);
  const named = (labels: string[]) => labels.flatMap((label) => sketch.find(label) ?? []);
  watch([preview, sketch.ghosts, sketch.marked, analysis, sketch.scene], (shown, ghosts, marked, found) => {
    const witness = named(found?.witness ?? []);
    const { loop, caption } = shown;
    const additions = [...ghosts, shown];
    layer.classList.toggle("is-erasing", Boolean(shown.erasing));
    fill(beneath, [found && lines("witness", witnessEdges(found.class, witness))]);
    fill(layer, [
      ...witness.map(circle("witness", 16)),
      lines(
        "ghost-edges",
        additions.flatMap(({ edges }) => edges ?? []),
      ),
      ...additions.flatMap(({ nodes }) => nodes ?? []).map(circle("ghost", 14)),
      ...(shown.rings ?? []).map(circle("ring", 21)),
      ...named(marked).map(circle("ring marked", 21)),
      loop && svg("path", { class: "lasso", d: `M${loop.map(coordinates).join("L")}Z` }),
      caption && svg("text", { class: "ghost-caption", ...caption.at }, [caption.text]),
    ]);
  });
}
