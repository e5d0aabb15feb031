import "../sketch/sketch.css";
import { byId } from "../lib/dom";
import { mountBadge } from "../sketch/badge";
import { mountFill } from "../sketch/fill";
import type { Preview } from "../sketch/gestures";
import { listenToKeys } from "../sketch/keyboard";
import { drawOverlay } from "../sketch/overlay";
import { listenToPointer } from "../sketch/pointer";
import { createSketch } from "../sketch/sketch";
import { mountToolbar } from "../sketch/toolbar";
import type { App } from "../state/app";
import { signal, watch } from "../state/store";
import type { Canvas } from "./canvas";

/** Makes the graph a drawing surface. The text stays the one source of truth: a drawn edge is a term of the objective. */
export function mountSketch(app: App, graph: Canvas): void {
  const element = byId<SVGSVGElement>("graph");
  const sketch = createSketch(app, graph);
  const preview = signal<Preview>({});
  drawOverlay(graph, sketch, preview, mountBadge(app, sketch));
  const rename = listenToKeys(element, graph, sketch);
  listenToPointer(element, graph, sketch, preview, rename);
  mountToolbar(app, sketch, element, rename);
  mountFill(app, sketch);
  watch([sketch.waiting, app.stale, app.attempt], (waiting, stale, { phase }) => {
    element.setAttribute("aria-busy", String(waiting > 0 || (stale && (phase === "pending" || phase === "running"))));
  });
}
