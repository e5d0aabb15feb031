// The graph that a user brought, with a clique, a stable set or a cut marked on it.
import "./network.css";
import type { Point } from "../layout/geometry";
import { layoutStress } from "../layout/stress";
import type { Edge, PosedGraph } from "../protocol";
import { drawLabelled } from "../views/node";
import { isMarkedEdge } from "../views/posed";
import { drawGraph } from "./graph";

/** Beyond this many edges a node, the unmarked ones are drawn faintly. */
const DENSE = 5;

export const placeNetwork = ({ labels, edges, places }: PosedGraph): Point[] =>
  places?.map(([x, y]) => ({ x, y })) ?? layoutStress(labels.length, edges);

/** `chosen` holds the nodes that are 1 in the point. */
export function drawNetwork(graph: PosedGraph, places: Point[], chosen?: Set<number>): SVGElement[] {
  const nodes = graph.labels.map((label, i): [number, SVGElement] => {
    const element = drawLabelled(label, "plain");
    element.classList.toggle("is-chosen", Boolean(chosen?.has(i)));
    return [i, element];
  });
  const marked = (edge: Edge) => Boolean(chosen && isMarkedEdge(graph, chosen, edge));
  const faint = graph.edges.length > DENSE * nodes.length ? " is-faint" : "";
  const edges = [
    { classes: `edges unmarked${faint}`, list: graph.edges.filter((edge) => !marked(edge)) },
    { classes: `edges marked ${graph.problem}${faint}`, list: graph.edges.filter(marked) },
  ];
  const { layers, move } = drawGraph({ nodes, hulls: [], edges });
  move((node) => places[node]);
  return layers;
}
