// Reads the figure on the stage as a flat list of marks: whole, unzoomed, in the light theme, and without overlays.

/** Colours are "#rrggbb"; null paints nothing. */
export interface Ink {
  colour: string;
  opacity: number;
}

export interface Mark {
  /** A detached copy of the element, which gives its geometry. */
  element: SVGGraphicsElement;
  matrix: DOMMatrix;
  box: DOMRect;
  fill: Ink | null;
  stroke: Ink | null;
  /** Resolved presentation attributes. */
  style: Record<string, string>;
}

export interface Figure {
  title: string;
  box: DOMRect;
  marks: Mark[];
}

const MARGIN = 12;
const SHAPES = "path, rect, circle, ellipse, line, polyline, polygon, text";
const LINE_STYLE = ["stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"];
const TEXT_STYLE = ["font-family", "font-size", "font-style", "font-weight", "text-anchor", "dominant-baseline"];
const PASSING_STATES = ["is-far", "is-hover", "is-selected"];

export function readFigure(): Figure {
  const shown = document.querySelector<SVGSVGElement>("[data-view-panel]:not([hidden]) svg.canvas");
  if (!shown) throw new Error("There is no figure on the stage.");
  const copy = plainCopy(shown);
  shown.after(copy);
  try {
    const readInk = inkReader();
    const marks = [...copy.querySelectorAll<SVGGraphicsElement>(SHAPES)].flatMap((each) => readMark(each, readInk));
    if (marks.length === 0) throw new Error("The figure is empty.");
    return { title: shown.getAttribute("aria-label") ?? "", box: extent(marks), marks };
  } finally {
    copy.remove();
  }
}

/** Where a figure has a .drawing layer, its other layers are overlays. */
function plainCopy(shown: SVGSVGElement): SVGSVGElement {
  const copy = shown.cloneNode(true) as SVGSVGElement;
  const world = copy.querySelector(":scope > g");
  world?.removeAttribute("transform");
  copy.replaceChildren(world?.querySelector(".drawing") ?? world ?? "");
  for (const title of copy.querySelectorAll("title")) title.remove();
  for (const element of [copy, ...copy.querySelectorAll("[class]")]) element.classList.remove(...PASSING_STATES);
  Object.assign(copy.style, { colorScheme: "light", color: "var(--ink)", visibility: "visible" });
  return copy;
}

type InkReader = (paint: string, opacity: number) => Ink | null;

/** A canvas turns any CSS colour, mixed ones too, into sRGB. */
function inkReader(): InkReader {
  const pixel = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const known = new Map<string, number[]>();
  return (paint, opacity) => {
    if (!pixel || !CSS.supports("color", paint)) return null;
    if (!known.has(paint)) {
      pixel.clearRect(0, 0, 1, 1);
      pixel.fillStyle = paint;
      pixel.fillRect(0, 0, 1, 1);
      known.set(paint, [...pixel.getImageData(0, 0, 1, 1).data]);
    }
    const rgba = known.get(paint) ?? [];
    const hex = rgba.slice(0, 3).map((channel) => channel.toString(16).padStart(2, "0"));
    const alpha = (opacity * (rgba[3] ?? 0)) / 255;
    return alpha > 0 ? { colour: `#${hex.join("")}`, opacity: alpha } : null;
  };
}

function opacityOf(element: Element | null): number {
  if (!element || element instanceof SVGSVGElement) return 1;
  const { opacity, display } = getComputedStyle(element);
  return display === "none" ? 0 : Number(opacity) * opacityOf(element.parentElement);
}

function readMark(element: SVGGraphicsElement, readInk: InkReader): Mark[] {
  const computed = getComputedStyle(element);
  const opacity = computed.visibility === "visible" && !element.closest("defs") ? opacityOf(element) : 0;
  const fill = readInk(computed.fill, opacity * Number(computed.fillOpacity));
  const stroke = readInk(computed.stroke, opacity * Number(computed.strokeOpacity));
  if (!fill && !stroke) return [];
  const [box, placed] = [element.getBBox(), element.getCTM()];
  if (!placed || box.width + box.height === 0) return [];
  const names = [...(stroke ? LINE_STYLE : []), ...(element instanceof SVGTextElement ? TEXT_STYLE : [])];
  const style = Object.fromEntries(names.map((name) => [name, computed.getPropertyValue(name)]));
  return [{ element, matrix: DOMMatrix.fromMatrix(placed), box, fill, stroke, style }];
}

function extent(marks: Mark[]): DOMRect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { box, matrix } of marks) {
    for (const x of [box.x, box.x + box.width]) {
      for (const y of [box.y, box.y + box.height]) {
        const at = matrix.transformPoint({ x, y });
        [left, right] = [Math.min(left, at.x), Math.max(right, at.x)];
        [top, bottom] = [Math.min(top, at.y), Math.max(bottom, at.y)];
      }
    }
  }
  return new DOMRect(left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN);
}

export const rounded = (value: number): number => Number(value.toFixed(3));
