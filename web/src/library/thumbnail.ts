// Thumbnails are not stored. When a card comes into sight, the server is asked for its graph, one card at a time.
import { sourceOf, streamSolve } from "../api";
import { preferred } from "../bags/structure";
import { frameOf } from "../drawing/graph";
import { drawNetwork, placeNetwork } from "../drawing/network";
import { drawStill } from "../drawing/structure";
import { layoutGraph } from "../layout/graph";
import { type Child, fill, html, svg } from "../lib/dom";
import { plural } from "../lib/format";
import type { Source, Structure } from "../protocol";
import type { LinkState } from "../share/state";

const LONGEST_TEXT = 100_000;
const MOST_NODES = 300;
const PATIENCE_MS = 10_000;

/** A structure, or the words that stand in for its picture. */
type Found = Structure | string;

const known = new Map<string, Found>();
let turn = Promise.resolve();

/** Starts a solve, and leaves it at its first event. */
function ask(source: Source): Promise<Found> {
  return new Promise((resolve) => {
    const end = (found: Found, lasting: boolean) => {
      clearTimeout(timer);
      solving.close();
      if (lasting) known.set(JSON.stringify(source), found);
      resolve(found);
    };
    const giveUp = () => end("No picture just now", false);
    const timer = setTimeout(giveUp, PATIENCE_MS);
    const solving = streamSolve(
      source,
      (message) => {
        if (message.type === "structure") end({ ...message.structure, cliques: message.structure.cliques ?? [] }, true);
        else if (message.type === "error" && (message.error.line || message.error.choices)) end("Unfinished", true);
        else if (message.type === "error") giveUp();
      },
      giveUp,
    );
  });
}

function draw(found: Found, pinned: LinkState["pinned"] = {}): Child {
  if (typeof found === "string") return found;
  const structure = preferred(found);
  const { posed, nodes } = structure;
  if (posed && !posed.omitted && posed.labels.length <= MOST_NODES) {
    const places = placeNetwork(posed);
    const { viewBox } = frameOf(places, 0, 210);
    return svg("svg", { class: "canvas still", viewBox }, drawNetwork(posed, places));
  }
  if (nodes.length > MOST_NODES) return plural(nodes.length, "node");
  const places = layoutGraph(structure).map((place, i) => {
    const label = nodes[i]?.label ?? "";
    const pin = Object.hasOwn(pinned, label) ? pinned[label] : undefined;
    return pin ? { x: pin[0], y: pin[1] } : place;
  });
  return drawStill(structure, places).picture;
}

export function thumbnail(work: Source | undefined, pinned?: LinkState["pinned"]): HTMLElement {
  const frame = html("div", { class: "thumbnail", "aria-hidden": "true" });
  if (!work || work.text.length > LONGEST_TEXT) return fill(frame, ["A large problem"]);
  const source = sourceOf(work);
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    turn = turn
      .then(async () => {
        if (!frame.checkVisibility()) return;
        fill(frame, [draw(known.get(JSON.stringify(source)) ?? (await ask(source)), pinned)]);
      })
      .catch(reportError);
  });
  observer.observe(frame);
  return frame;
}
