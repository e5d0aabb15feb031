import "./canvas.css";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { Box, Point } from "../layout/geometry";
import { bestRoom, scaleToFit } from "../layout/room";
import { svg } from "../lib/dom";

/** A small drawing is enlarged so far at most, and for an audience farther. */
const LARGEST_FIT = { desk: 1.7, presenting: 4 };
/** The share of its room that a fitted drawing takes. */
const FILL = 0.98;
/** Below this scale, labels are too small to read and are hidden. */
const LABEL_SCALE = 0.5;
/** A revealed point keeps this many pixels from the border. */
const RIM = 48;
const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};
const ZOOM_KEYS: Record<string, string> = { "+": "in", "=": "in", "-": "out", "0": "fit" };

export interface Canvas {
  /** The group to draw in. */
  world: SVGGElement;
  /** A group above the world that pans and zooms with it, and outlives its redrawing. */
  overlay: SVGGElement;
  /** Fits a box to the view, and keeps it fitted until the user pans or zooms. */
  frame(box: Box): void;
  toWorld(event: { clientX: number; clientY: number }): Point;
  /** Screen pixels per unit of the world. */
  scale(): number;
  /** While the view is held, `frame` only notes its box, for the Fit button. */
  hold(held: boolean): void;
  /** While the pointer is reserved, a drag does not pan. */
  reserve(reserved: boolean): void;
  /** Pans just enough to bring a point into sight. */
  reveal(point: Point): void;
}

/** The boxes of the [data-floating] controls beside an SVG, in its pixels. */
function controlsOver(element: SVGSVGElement): Box[] {
  const { x, y } = element.getBoundingClientRect();
  return [...(element.parentElement?.querySelectorAll("[data-floating]") ?? [])].map((control) => {
    const { left, top, right, bottom } = control.getBoundingClientRect();
    return { left: left - x, top: top - y, right: right - x, bottom: bottom - y };
  });
}

/** Makes the SVG of a `figure` component pan and zoom. A drag that starts in [data-no-pan] does not pan. */
export function createCanvas(element: SVGSVGElement): Canvas {
  const world = element.appendChild(svg("g"));
  const overlay = element.appendChild(svg("g", { class: "overlay" }));
  const selection = select(element);
  let framed: Box | null = null;
  let moved = false;
  let isHeld = false;
  let isReserved = false;

  const behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.001, 6])
    .clickDistance(4)
    .filter((event: MouseEvent) => {
      if (event.type === "wheel") return true;
      return !isReserved && !event.button && !(event.target as Element).closest("[data-no-pan]");
    })
    .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (sourceEvent) moved = true;
      for (const group of [world, overlay]) group.setAttribute("transform", transform.toString());
      element.classList.toggle("is-far", transform.k < LABEL_SCALE);
      element.classList.toggle("is-moving", Boolean(sourceEvent));
    })
    .on("end", () => element.classList.remove("is-moving"));
  selection.call(behaviour).on("dblclick.zoom", null);

  function fit(): void {
    moved = false;
    const { clientWidth: width, clientHeight: height } = element;
    if (!framed || !width || !height) return;
    const { left, right, top, bottom } = framed;
    const view = { left: 0, top: 0, right: width, bottom: height };
    const largest = element.closest(".is-presenting") ? LARGEST_FIT.presenting : LARGEST_FIT.desk;
    const room = bestRoom(framed, view, controlsOver(element), largest / FILL);
    const scale = Math.min(largest, FILL * scaleToFit(framed, room));
    const centred = zoomIdentity.translate((room.left + room.right) / 2, (room.top + room.bottom) / 2).scale(scale);
    behaviour.transform(selection, centred.translate(-(left + right) / 2, -(top + bottom) / 2));
  }

  function act(action: string | undefined): void {
    if (action === "fit") fit();
    if (action !== "in" && action !== "out") return;
    moved = true;
    behaviour.scaleBy(selection, action === "in" ? 1.5 : 1 / 1.5);
  }

  for (const button of element.parentElement?.querySelectorAll<HTMLElement>("[data-zoom]") ?? []) {
    button.addEventListener("click", () => act(button.dataset.zoom));
  }
  element.addEventListener("keydown", (event) => {
    if (event.target !== element || event.ctrlKey || event.metaKey || event.altKey) return;
    act(ZOOM_KEYS[event.key]);
    const step = PAN_KEYS[event.key];
    if (!step) return;
    event.preventDefault();
    moved = true;
    const { k } = zoomTransform(element);
    behaviour.translateBy(selection, step[0] / k, step[1] / k);
  });
  let presented = false;
  new ResizeObserver(() => {
    // A view that was panned or held for the desk is of no use on the whole screen, nor the other way round.
    const changed = presented !== Boolean(element.closest(".is-presenting"));
    if (changed) presented = !presented;
    if (changed || !(moved || isHeld)) fit();
  }).observe(element);

  return {
    world,
    overlay,
    frame(box) {
      framed = box;
      if (!isHeld) fit();
    },
    scale: () => zoomTransform(element).k,
    hold(held) {
      isHeld = held;
    },
    reserve(reserved) {
      isReserved = reserved;
    },
    reveal({ x, y }) {
      const transform = zoomTransform(element);
      const shift = (at: number, size: number) => (Math.max(RIM, Math.min(size - RIM, at)) - at) / transform.k;
      const [left, top] = transform.apply([x, y]);
      behaviour.translateBy(selection, shift(left, element.clientWidth), shift(top, element.clientHeight));
    },
    toWorld({ clientX, clientY }) {
      const { left, top } = element.getBoundingClientRect();
      const [x, y] = zoomTransform(element).invert([clientX - left, clientY - top]);
      return { x, y };
    },
  };
}
