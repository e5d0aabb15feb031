// Turns the events of a mouse, a pen or fingers into taps and drags. A second finger always pinches.
import { distance, type Point } from "../layout/geometry";
import type { Signal } from "../state/store";
import type { Canvas } from "../views/canvas";
import { addLoneNode, beginDrag, type Drag, hitNode, hover, type Preview, tap } from "./gestures";
import type { SketchNode } from "./scene";
import type { Sketch } from "./sketch";

interface Press {
  id: number;
  screen: Point;
  drag: Drag | undefined;
  dragging: boolean;
}

export function listenToPointer(
  element: SVGSVGElement,
  canvas: Canvas,
  sketch: Sketch,
  preview: Signal<Preview>,
  rename: (node: SketchNode) => void,
): void {
  let press: Press | undefined;
  /** The click that follows a drag must not select a clique. */
  let dragged = false;
  let tapped: Point | undefined;

  function release(): void {
    press = undefined;
    canvas.reserve(false);
    preview.set({});
  }

  function cancel(): void {
    press?.drag?.cancel?.();
    release();
  }

  element.addEventListener("pointerdown", (event) => {
    tapped = undefined;
    if (!event.isPrimary || event.button) return cancel();
    const drag = beginDrag(sketch, canvas, canvas.toWorld(event));
    press = { id: event.pointerId, screen: { x: event.clientX, y: event.clientY }, drag, dragging: false };
    dragged = false;
    canvas.reserve(drag !== undefined);
    // A redraw may remove the shape that was pressed, and its click with it.
    if (drag || sketch.tool.get() !== "move") element.setPointerCapture(event.pointerId);
  });

  element.addEventListener("pointermove", (event) => {
    const at = canvas.toWorld(event);
    if (press?.id !== event.pointerId) {
      const shown = event.buttons || event.pointerType === "touch" ? {} : hover(sketch, canvas, at);
      element.classList.toggle("is-on-node", Boolean(shown.rings));
      if (Object.keys(shown).length || Object.keys(preview.get()).length) preview.set(shown);
      return;
    }
    const slop = event.pointerType === "touch" ? 10 : 4;
    press.dragging ||= distance(press.screen, { x: event.clientX, y: event.clientY }) > slop;
    dragged = press.dragging;
    if (press.dragging && press.drag) preview.set(press.drag.move(at));
  });

  addEventListener("pointerup", (event) => {
    if (press?.id !== event.pointerId) return;
    const { drag, dragging } = press;
    release();
    if (dragging) drag?.end(canvas.toWorld(event));
    else tapped = canvas.toWorld(event);
    // With a drawing tool every tap counts, also one that the browser takes for half of a double tap.
    if (tapped && sketch.tool.get() !== "move" && !hitNode(sketch, canvas, tapped)) finishTap();
  });

  function finishTap(): void {
    if (tapped) dragged = tap(sketch, canvas, tapped, rename);
    tapped = undefined;
  }

  // A tap on a node waits for its click, after which the browser moves the focus no more.
  element.addEventListener("click", (event) => {
    finishTap();
    if (dragged) event.stopPropagation();
    dragged = false;
  });
  element.addEventListener("dblclick", (event) => {
    const at = canvas.toWorld(event);
    if (sketch.tool.get() === "move" && !hitNode(sketch, canvas, at)) addLoneNode(sketch, canvas, at);
  });
  // A quick stroke would count as a fling, and the browser would swallow the next tap to stop it.
  element.addEventListener("touchmove", (event) => event.cancelable && event.preventDefault(), { passive: false });
  element.addEventListener("pointercancel", cancel);
  element.addEventListener("pointerleave", () => press || preview.set({}));
  addEventListener("keydown", ({ key }) => key === "Escape" && press && cancel());
}
