// A node of the graph. graph.css and canvas.css style it.
import { nodeLabel } from "../lib/cliques";
import { svg } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Structure } from "../protocol";

export const NODE_RADIUS = 14;

export function drawNode(structure: Structure, node: number, cut: boolean): SVGElement {
  const kind = node === 1 ? "constant" : structure.nodes[node - 1]?.slack ? "slack" : cut ? "cut" : "plain";
  return drawLabelled(nodeLabel(structure, node), kind);
}

export function drawLabelled(label: string, kind: "constant" | "slack" | "cut" | "plain"): SVGElement {
  const group = (title: string, parts: (SVGElement | false)[]) =>
    svg("g", { class: `node ${kind}` }, [svg("title", {}, [title]), ...parts]);
  if (kind === "constant") {
    const square = svg("rect", { x: -15, y: -15, width: 30, height: 30, rx: 7 });
    return group("Node 1, the constant", [square, svg("text", {}, [label])]);
  }
  if (kind === "slack") return group(`${label} (slack)`, [pill(6, 6)]);
  // A long name stretches its circle into a pill.
  const shown = truncate(label, 10);
  const { length } = [...shown];
  const half = length > 4 ? 5 + 2.9 * length : NODE_RADIUS;
  return group(label, [
    kind === "cut" && pill(half + 4, NODE_RADIUS + 4),
    pill(half, NODE_RADIUS),
    svg("text", { class: `letters-${Math.min(length, 4)}` }, [shown]),
  ]);
}

function pill(halfWidth: number, radius: number): SVGRectElement {
  return svg("rect", { x: -halfWidth, y: -radius, width: 2 * halfWidth, height: 2 * radius, rx: radius });
}
