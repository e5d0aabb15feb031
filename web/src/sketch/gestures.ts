// What a drag and a tap mean with each tool.
import { distance, type Point } from "../layout/geometry";
import type { Canvas } from "../views/canvas";
import { edgeAt, enclosed, nodeAt, pairs, polygon, SIDE, type SketchNode, sizeFor } from "./scene";
import type { Ghost, Sketch } from "./sketch";

/** What the pointer would do if it were let go. */
export interface Preview extends Partial<Ghost> {
  rings?: SketchNode[];
  loop?: Point[];
  caption?: { text: string; at: Point };
  erasing?: boolean;
}

export interface Drag {
  move(to: Point): Preview;
  end(to: Point): void;
  cancel?(): void;
}

/** A node can be hit within its circle, and within a target of 44 pixels. */
export const hitNode = (sketch: Sketch, canvas: Canvas, point: Point) =>
  nodeAt(sketch.scene.get().nodes, point, Math.max(18, 22 / canvas.scale()));

/** Adds a node, unless it would lie on an edge and so seem to be part of it. */
export function addLoneNode(sketch: Sketch, canvas: Canvas, point: Point): void {
  if (edgeAt(sketch.visibleEdges(), point, 8 / canvas.scale())) sketch.tell("That is an edge. Add a node beside it.");
  else sketch.add([point]);
}

/** The drag that begins at a point; none if it should pan. */
export function beginDrag(sketch: Sketch, canvas: Canvas, from: Point): Drag | undefined {
  const tool = sketch.tool.get();
  if (tool === "lasso") return lasso(sketch, from);
  const node = hitNode(sketch, canvas, from);
  if (!node || tool === "erase") return undefined;
  if (tool === "draw") return connect(sketch, canvas, node);
  if (tool === "attach") return attach(sketch, node);
  // From afar nodes cover the figure, and a drag must still pan it.
  return distance(node.at, from) < 45 ? carry(sketch, node, from) : undefined;
}

function carry(sketch: Sketch, node: SketchNode, from: Point): Drag {
  let started = false;
  return {
    move(to) {
      if (!node.label) return {};
      if (!started) {
        sketch.pins.freeze();
        sketch.history.checkpoint();
        started = true;
      }
      sketch.pins.place([[node.label, { x: node.at.x + to.x - from.x, y: node.at.y + to.y - from.y }]]);
      return {};
    },
    end: () => sketch.say(`Moved ${node.label}.`),
    cancel: () => started && sketch.pins.place([[node.label, node.at]]),
  };
}

function connect(sketch: Sketch, canvas: Canvas, node: SketchNode): Drag {
  const same = (other: SketchNode) => distance(other.at, node.at) === 0;
  return {
    move(at) {
      const target = hitNode(sketch, canvas, at);
      if (target) return { rings: [node, target], edges: [[node, target]] };
      const fresh = { label: "", at };
      return { rings: [node], nodes: [fresh], edges: [[node, fresh]] };
    },
    end(at) {
      const target = hitNode(sketch, canvas, at);
      if (!target) sketch.add([at], node);
      else if (!same(target)) sketch.join([node, target]);
    },
  };
}

function attach(sketch: Sketch, node: SketchNode): Drag {
  /** Dragging back to the node takes the gesture back. */
  function corners(to: Point): Point[] {
    const length = distance(node.at, to);
    return length < SIDE / 2 ? [] : polygon(node.at, to, sizeFor(length));
  }
  return {
    move(to) {
      const nodes = corners(to).map((at) => ({ label: "", at }));
      if (!nodes.length) return { rings: [node] };
      const caption = {
        text: `${nodes.length + 1} nodes`,
        at: { x: (node.at.x + to.x) / 2, y: (node.at.y + to.y) / 2 },
      };
      return { rings: [node], nodes, edges: pairs([node, ...nodes]), caption };
    },
    end: (to) => corners(to).length && sketch.add(corners(to), node),
  };
}

function lasso(sketch: Sketch, from: Point): Drag {
  const loop = [from];
  return {
    move(to) {
      loop.push(to);
      return { loop, rings: enclosed(sketch.scene.get().nodes, loop) };
    },
    end() {
      const nodes = enclosed(sketch.scene.get().nodes, loop);
      if (nodes.length > 1) sketch.join(nodes);
      else sketch.tell("Draw the loop around two or more nodes.");
    },
  };
}

/** What the eraser would take: a node if the point is on it, or else an edge, or else a node nearby. */
function erasable(sketch: Sketch, canvas: Canvas, point: Point): Preview {
  const { nodes } = sketch.scene.get();
  const reach = 14 / canvas.scale();
  const edge = !nodeAt(nodes, point, 18) && edgeAt(sketch.visibleEdges(), point, reach);
  if (edge) return { edges: [edge], erasing: true };
  const node = hitNode(sketch, canvas, point);
  return node ? { rings: [node], erasing: true } : {};
}

export function hover(sketch: Sketch, canvas: Canvas, point: Point): Preview {
  if (sketch.tool.get() === "erase") return erasable(sketch, canvas, point);
  const node = sketch.tool.get() !== "lasso" && hitNode(sketch, canvas, point);
  return node ? { rings: [node] } : {};
}

/** Returns whether the tap was used. If not, it selects the clique beneath. */
export function tap(sketch: Sketch, canvas: Canvas, point: Point, rename: (node: SketchNode) => void): boolean {
  const tool = sketch.tool.get();
  if (tool === "erase") {
    const { edges: [edge] = [], rings: [node] = [] } = erasable(sketch, canvas, point);
    if (edge) sketch.cut(edge);
    else if (node) sketch.remove(node);
    return true;
  }
  const node = hitNode(sketch, canvas, point);
  if (node && distance(node.at, point) < 45) {
    if (sketch.current.get() === node.label) rename(node);
    else sketch.current.set(node.label);
    return true;
  }
  sketch.current.set(null);
  if (tool === "draw") addLoneNode(sketch, canvas, point);
  return tool === "draw";
}
