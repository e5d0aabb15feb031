// The edges that the latest edits added, from which the server can tell which edit closed a cycle.
import { nodeLabel } from "../lib/cliques";
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { opensProblem } from "./history";

const MOST_EDITS = 20;
const MOST_EDGES = 100;

function edgesOf(structure: Structure | null): Map<string, string[]> {
  if (!structure) return new Map();
  const edges = [...(structure.aggregated ?? []), ...(structure.correlative ?? [])]
    .filter((edge) => !edge.some((node) => structure.nodes[node - 1]?.slack))
    .map((edge) => edge.map((node) => nodeLabel(structure, node)).sort());
  return new Map(edges.map((labels) => [labels.join("\n"), labels]));
}

/** Returns a function that gives the `recent` of docs/sketch-api.md for the graph now shown. */
export function followEdges(app: App): () => string[][][] {
  let shown: Structure | null = null;
  let recent: string[][][] = [];
  app.structure.subscribe(() => {
    const [before, now, doc] = [shown, app.structure.get(), app.doc.get()];
    if (now === before) return;
    shown = now;
    if (!before || opensProblem(doc)) {
      recent = [];
      return;
    }
    const [old, edges] = [edgesOf(before), edgesOf(now)];
    const added = [...edges].flatMap(([key, labels]) => (old.has(key) ? [] : [labels]));
    // An edit that both adds and removes edges rewrote the problem, and drew nothing in particular.
    const rewritten = added.length > 0 && old.size + added.length > edges.size;
    if (rewritten || added.length > MOST_EDGES) recent = [];
    else if (added.length > 0) recent = [...recent, added].slice(-MOST_EDITS);
  });
  return () => recent;
}
