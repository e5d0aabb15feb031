import { drawNetwork, placeNetwork } from "../drawing/network";
import { bounds, type Point } from "../layout/geometry";
import { byId, fill } from "../lib/dom";
import type { PosedGraph } from "../protocol";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import { createCanvas } from "./canvas";
import { NODE_RADIUS } from "./node";
import { chosenNodes } from "./posed";
import { setCaption } from "./stage";

const CAPTIONS: Record<string, string> = {
  "max-clique": "The filled nodes are the clique: every two of them are joined.",
  "stable-set": "The filled nodes are the stable set: no two of them are joined.",
  "max-cut": "The cut parts the filled nodes from the hollow ones. The solid edges cross it.",
};

/** "Your graph": the file's own graph, where Graph shows that of the problem posed on it. */
export function mountNetwork(app: App): void {
  const canvas = createCanvas(byId<SVGSVGElement>("network"));
  const graph = derived([app.structure, app.view], (structure, view) => (view === "network" ? structure?.posed : null));
  const result = derived([app.progress], (progress) => progress.result);
  let laid: { shape: string; places: Point[] } | undefined;

  // Another problem on the same graph leaves the drawing and the zoom alone.
  function placesOf(posed: PosedGraph): Point[] {
    const shape = JSON.stringify([posed.labels, posed.edges, posed.places]);
    if (laid?.shape !== shape) {
      laid = { shape, places: placeNetwork(posed) };
      canvas.frame(bounds(laid.places, 2 * NODE_RADIUS));
    }
    return laid.places;
  }

  watch([graph, result], (posed, answer) => {
    if (!posed || posed.omitted) return;
    const chosen = chosenNodes(posed, answer);
    fill(canvas.world, drawNetwork(posed, placesOf(posed), chosen));
    setCaption("network", (chosen && CAPTIONS[posed.problem]) || "The graph as your file gives it.");
  });
}
