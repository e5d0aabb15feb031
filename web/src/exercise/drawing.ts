// A question's graph, on which nodes, new edges and an order of cliques are picked.
import "./drawing.css";
import { drawGraph, edgePath, frameOf, moveTo } from "../drawing/graph";
import { centroid, coordinates, distance, ORIGIN } from "../layout/geometry";
import { fill, setAttributes, setText, svg } from "../lib/dom";
import { drawLabelled, NODE_RADIUS } from "../views/node";
import type { Graph, Option } from "./protocol";

/** The distance sought between the nearest two nodes, and the range of scales that may give it. */
const SPACING = 62;
const [LEAST_SCALE, MOST_SCALE] = [1.3, 4.2];
const COLOURS = 6;

export type Tool = "nodes" | "edges" | "order";

export interface Marks {
  tool?: Tool;
  nodes: string[];
  edges: [string, string][];
  /** Edges of the graph that are left out. */
  removed?: [string, string][];
  order: string[];
  /** The first end of an edge that is being added. */
  from?: string;
}

export interface Gestures {
  node(label: string): void;
  drag(from: string, to: string): void;
  clique(value: string): void;
}

const sameNodes = (a: string[], b: string[]) => a.length === b.length && a.every((label) => b.includes(label));

/** The class that gives a clique its colour, in the drawing and beside it. */
export function colourOf(graph: Graph | undefined, options: Option[], nodes: string[] = []): string {
  const index = shaded(graph, options).findIndex((clique) => sameNodes(clique, nodes));
  return index < 0 ? "" : `c${index % COLOURS}`;
}

const shaded = (graph: Graph | undefined, options: Option[]) =>
  graph?.cliques ?? options.flatMap(({ nodes }) => (nodes ? [nodes] : []));

function onPress(element: SVGElement, act: () => void): void {
  element.addEventListener("click", act);
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    act();
  });
}

function offer(element: Element, offered: boolean, label: string, pressed: boolean): void {
  setAttributes(element, {
    role: offered && "button",
    tabindex: offered && 0,
    "aria-label": offered && label,
    "aria-pressed": offered && String(pressed),
  });
}

/** `options` are the cliques that can be put in order. */
export function createDrawing(graph: Graph, options: Option[], gestures: Gestures) {
  let nearest = Infinity;
  for (const a of graph.nodes) for (const b of graph.nodes) if (a !== b) nearest = Math.min(nearest, distance(a, b));
  const scale = Math.max(LEAST_SCALE, Math.min(MOST_SCALE, SPACING / nearest));
  const places = new Map(graph.nodes.map(({ label, x, y }) => [label, { x: x * scale, y: y * scale }]));
  const points = [...places.values()];
  const at = (label: string) => places.get(label) ?? ORIGIN;
  const line = ([a, b]: [string, string]) => edgePath(at(a), at(b), points);
  const edges = graph.edges ?? [];
  let tool: Tool | undefined;

  const hulls = shaded(graph, options).map((clique) => {
    const shape = svg("path", { class: `hull ${colourOf(graph, options, clique)}` });
    const option = options.find(({ nodes = [] }) => sameNodes(nodes, clique));
    shape.addEventListener("click", () => option && gestures.clique(option.value));
    return { shape, option, nodes: clique };
  });
  const badges = options.flatMap((option) => {
    if (!option.nodes) return [];
    const rank = svg("text");
    const element = svg(
      "g",
      { class: `ex-rank ${colourOf(graph, options, option.nodes)}`, transform: moveTo(centroid(option.nodes.map(at))) },
      [svg("circle", { class: "ex-reach", r: 20 }), svg("circle", { r: 11 }), rank],
    );
    onPress(element, () => gestures.clique(option.value));
    return [{ option, element, rank }];
  });
  const reach = Math.max(NODE_RADIUS, Math.min(30, (nearest * scale) / 2));
  const nodes = graph.nodes.map(({ label, constant }) => {
    const element = svg("g", { class: "ex-node", "data-label": label }, [
      svg("circle", { class: "ex-reach", r: reach }),
      svg("circle", { class: "ex-halo", r: NODE_RADIUS + 8 }),
      drawLabelled(label, constant ? "constant" : "plain"),
    ]);
    onPress(element, () => gestures.node(label));
    return { label, element };
  });

  const given = { classes: "edges", list: edges };
  const { layers, move } = drawGraph({
    nodes: nodes.map(({ label, element }) => [label, element]),
    hulls,
    edges: [given],
    freehand: true,
  });
  const added = svg("g", { class: "ex-added" });
  const band = svg("path", { class: "ex-band" });
  const { width, height, viewBox } = frameOf(points, 10);
  const description = `A graph with the edges ${edges.map((edge) => edge.join("–")).join(", ")}`;
  const element = svg(
    "svg",
    {
      class: "canvas ex-drawing",
      viewBox,
      // The natural size, which the style sheet caps.
      width: 1.35 * width,
      height: 1.35 * height,
      role: "group",
      "aria-label": description,
    },
    [...layers.slice(0, -1), added, band, layers.at(-1), ...badges.map((badge) => badge.element)],
  );

  let dragged: string | undefined;
  const labelUnder = ({ clientX, clientY }: PointerEvent) =>
    document.elementFromPoint(clientX, clientY)?.closest<SVGElement>(".ex-node")?.dataset.label;
  const drop = () => {
    dragged = undefined;
    band.removeAttribute("d");
  };
  element.addEventListener("pointerdown", (event) => {
    if (tool === "edges") dragged = labelUnder(event);
  });
  element.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (dragged === undefined) return;
    const tip = new DOMPoint(clientX, clientY).matrixTransform(element.getScreenCTM()?.inverse());
    band.setAttribute("d", `M${coordinates(at(dragged))}L${coordinates(tip)}`);
  });
  element.addEventListener("pointerup", (event) => {
    const to = labelUnder(event);
    if (dragged !== undefined && to !== undefined && to !== dragged) gestures.drag(dragged, to);
    drop();
  });
  for (const type of ["pointercancel", "pointerleave"]) element.addEventListener(type, drop);
  // A finger that starts on a node draws an edge; anywhere else it scrolls the page.
  element.addEventListener("touchmove", (event) => dragged !== undefined && event.preventDefault(), { passive: false });

  function show(marks: Marks): void {
    tool = marks.tool;
    // Cliques that the question leaves unshaded would give the cut nodes away, so they show only while being ordered.
    setAttributes(element, { "data-tool": tool, "data-unshaded": !graph.cliques && tool === "nodes" });
    for (const { label, element } of nodes) {
      const [picked, from] = [marks.nodes.includes(label), marks.from === label];
      element.classList.toggle("is-picked", picked);
      element.classList.toggle("is-from", from);
      offer(element, tool === "nodes" || tool === "edges", `Node ${label}`, tool === "edges" ? from : picked);
    }
    for (const { option, element, rank } of badges) {
      const place = marks.order.indexOf(option.value) + 1;
      element.classList.toggle("is-picked", place > 0);
      setText(rank, place ? String(place) : "");
      offer(element, tool === "order", `Clique ${option.label}${place ? `, number ${place}` : ""}`, place > 0);
    }
    for (const { shape, option } of hulls)
      shape.classList.toggle("is-current", marks.order.includes(option?.value ?? ""));
    given.list = edges.filter((edge) => !marks.removed?.some((other) => sameNodes(edge, other)));
    move(at);
    fill(
      added,
      marks.edges.map((edge) => svg("path", { d: line(edge) })),
    );
  }
  return { element, show };
}
