// A figure as a standalone SVG or PNG, on white.
import { setAttributes, svg } from "../lib/dom";
import { type Figure, type Mark, rounded } from "./figure";

const GEOMETRY = "d points x y dx dy width height rx ry cx cy r x1 y1 x2 y2".split(" ");
const PNG_SCALE = 3;
/** Phones refuse a larger canvas. */
const LONGEST_PNG_SIDE = 4096;
/** What XML 1.0 cannot hold. */
const NOT_XML = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

function draw({ element, matrix, fill, stroke, style }: Mark): SVGElement {
  const isText = element instanceof SVGTextElement;
  const shape = svg(element.localName as "path", style, [isText && element.textContent.replace(NOT_XML, "\uFFFD")]);
  const { a, b, c, d, e, f, isIdentity } = matrix;
  setAttributes(shape, {
    ...Object.fromEntries(GEOMETRY.map((name) => [name, element.getAttribute(name) ?? undefined])),
    transform: !isIdentity && `matrix(${[a, b, c, d, e, f].map(rounded).join(" ")})`,
    fill: fill?.colour ?? "none",
    "fill-opacity": fill ? rounded(fill.opacity) : undefined,
    stroke: stroke?.colour,
    "stroke-opacity": stroke ? rounded(stroke.opacity) : undefined,
    // The stroke of a text is a halo behind it.
    "paint-order": isText && stroke !== null && "stroke",
  });
  return shape;
}

export function toSVG({ title, box, marks }: Figure): string {
  const [x, y, width, height] = [box.x, box.y, box.width, box.height].map(rounded);
  const root = svg("svg", { viewBox: `${x} ${y} ${width} ${height}`, width, height }, [
    svg("title", {}, [title]),
    svg("rect", { x, y, width, height, fill: "#ffffff" }),
    ...marks.flatMap((mark) => ["\n", draw(mark)]),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(root)}\n`;
}

export async function toPNG(figure: Figure): Promise<Blob> {
  const { width, height } = figure.box;
  const scale = Math.min(PNG_SCALE, LONGEST_PNG_SIDE / Math.max(width, height));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(toSVG(figure))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}
