// Drawing with keys. One stop of the Tab order roves over the nodes.

import { setAttributes, svg } from "../lib/dom";
import { isChord } from "../lib/keys";
import { watch } from "../state/store";
import type { Canvas } from "../views/canvas";
import { renameInPlace } from "./rename";
import { CONSTANT, polygon, roomNear, SIDE, type SketchNode } from "./scene";
import type { Sketch } from "./sketch";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const MOST_NEIGHBOURS = 12;

function describe(sketch: Sketch, { label }: SketchNode): string {
  const edges = sketch.scene.get().edges.filter((edge) => edge.some((end) => end.label === label));
  const others = edges.map(([a, b]) => (a.label === label ? b : a).label);
  const joined = others.length > MOST_NEIGHBOURS ? `${others.length} nodes` : others.join(", ") || "nothing";
  return `Node ${label}${sketch.marked.get().includes(label) ? ", marked" : ""}, joined to ${joined}`;
}

/** Returns the function that opens a node's name for editing. */
export function listenToKeys(element: SVGSVGElement, canvas: Canvas, sketch: Sketch): (node: SketchNode) => void {
  const { current, marked, scene } = sketch;
  const handle = canvas.overlay.appendChild(svg("circle", { class: "handle", r: 21, role: "button", tabindex: 0 }));
  const focus = () => handle.focus({ preventScroll: true });
  const focused = () => sketch.find(current.get()) ?? scene.get().nodes[0];
  const rename = (node: SketchNode) => renameInPlace(sketch, canvas.overlay, node, focus);
  // Screen readers pass all keys on to an application.
  element.setAttribute("role", "application");

  watch([current, marked, scene], (label) => {
    const node = focused();
    handle.classList.toggle("is-chosen", node?.label === label);
    const name = node ? describe(sketch, node) : "No node";
    setAttributes(handle, { cx: node?.at.x, cy: node?.at.y, "aria-label": name });
  });
  handle.addEventListener("focus", () => current.get() === null && current.set(focused()?.label ?? CONSTANT));

  function rove(from: SketchNode, step: number): void {
    const nodes = scene.get().nodes.filter(({ label, slack }) => label && !slack);
    const next = nodes.at((nodes.indexOf(from) + step) % nodes.length);
    if (!next) return;
    current.set(next.label);
    canvas.reveal(next.at);
    sketch.say(describe(sketch, next));
  }

  function nudge({ label, at }: SketchNode, [dx, dy]: [number, number], length: number): void {
    sketch.pins.freeze();
    sketch.history.checkpoint(`nudge ${label}`);
    const to = { x: at.x + dx * length, y: at.y + dy * length };
    sketch.pins.place([[label, to]]);
    canvas.reveal(to);
  }

  function grow(node: SketchNode, size: number, joined: boolean): void {
    const taken = scene.get().nodes.map(({ at }) => at);
    const far = roomNear(node.at, Math.max(SIDE, 30 * size + 15), taken);
    sketch.add(polygon(node.at, far, size), joined ? node : undefined);
    canvas.reveal(far);
  }

  function mark({ label }: SketchNode): void {
    const others = marked.get().filter((other) => other !== label);
    const adding = others.length === marked.get().length;
    marked.set(adding ? [...others, label] : others);
    sketch.say(`${label} ${adding ? "marked" : "unmarked"}.`);
  }

  function useMarks(node: SketchNode, joining: boolean): void {
    const nodes = [...new Set([...marked.get(), node.label])].flatMap((label) => sketch.find(label) ?? []);
    const [a, b] = nodes;
    if (!a || !b || (!joining && nodes.length > 2)) {
      sketch.tell(joining ? "First mark other nodes with Space." : "First mark the edge's other end with Space.");
      return;
    }
    if (joining) sketch.join(nodes);
    else sketch.cut([a, b]);
    marked.set([]);
  }

  function action({ key, shiftKey }: KeyboardEvent, node: SketchNode): (() => void) | undefined {
    const arrow = ARROWS[key];
    if (/^[2-9]$/.test(key)) return () => grow(node, Number(key), true);
    const always: Record<string, () => void> = {
      n: () => grow(node, 2, false),
      "]": () => rove(node, 1),
      pagedown: () => rove(node, 1),
      "[": () => rove(node, -1),
      pageup: () => rove(node, -1),
    };
    if (current.get() === null) return always[key.toLowerCase()];
    if (arrow) return () => nudge(node, arrow, shiftKey ? 40 : 10);
    const onNode: Record<string, () => void> = {
      " ": () => mark(node),
      c: () => useMarks(node, true),
      x: () => useMarks(node, false),
      enter: () => rename(node),
      f2: () => rename(node),
      delete: () => sketch.remove(node),
      backspace: () => sketch.remove(node),
    };
    return { ...always, ...onNode }[key.toLowerCase()];
  }

  // In the capture phase, so that an arrow moves the chosen node and does not also pan.
  element.addEventListener(
    "keydown",
    (event) => {
      const node = focused();
      if (!node || isChord(event)) return;
      if (event.key === "Escape") {
        element.focus({ preventScroll: true });
        current.set(null);
        marked.set([]);
        sketch.tool.set("move");
      }
      const act = action(event, node);
      if (!act) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      focus();
      act();
    },
    { capture: true },
  );
  return rename;
}
