// A figure as a LaTeX document of one tikzpicture, which needs no TikZ library.
import type { Point } from "../layout/geometry";
import { type Figure, type Ink, type Mark, rounded } from "./figure";
import { escapeTeX } from "./tex";

/** In points: the text block of an article. A pixel is at most 0.75 pt. */
const PAGE = { width: 340, height: 530 };
const SAMPLES = 64;

/** Takes a mark's own coordinates and lengths to the picture's, in points and with y upwards. */
interface Frame {
  at(x: number, y: number): string;
  length(pixels: string | number): number;
}

export function toTikZ({ box, marks }: Figure): string {
  const scale = Math.min(0.75, PAGE.width / box.width, PAGE.height / box.height);
  const toPicture = new DOMMatrix().scale(scale, -scale).translate(-box.left, -box.bottom);
  const colours = new Set(marks.flatMap(({ fill, stroke }) => [fill, stroke].flatMap((ink) => ink?.colour ?? [])));
  return [
    "% Drawn by cliquelab. Compile with pdflatex, or copy the tikzpicture into a document that loads tikz.",
    "\\documentclass{article}",
    "\\usepackage{tikz}",
    "\\pagestyle{empty}",
    "\\begin{document}",
    "\\noindent\\begin{tikzpicture}[x=1pt, y=1pt]",
    ...[...colours].map((colour) => `\\definecolor{${nameOf(colour)}}{HTML}{${colour.slice(1).toUpperCase()}}`),
    ...marks.flatMap((mark) => {
      const frame = frameOf(toPicture.multiply(mark.matrix));
      return mark.element instanceof SVGTextElement ? label(mark, frame) : shape(mark, frame);
    }),
    "\\end{tikzpicture}",
    "\\end{document}\n",
  ].join("\n");
}

function frameOf(matrix: DOMMatrix): Frame {
  return {
    at(x, y) {
      const point = matrix.transformPoint({ x, y });
      return `(${rounded(point.x)},${rounded(point.y)})`;
    },
    length: (pixels) => rounded(Number.parseFloat(String(pixels)) * Math.hypot(matrix.a, matrix.b)),
  };
}

const nameOf = (colour: string) => `c${colour.slice(1)}`;

function paint(key: string, ink: Ink | null): string[] {
  if (!ink) return [];
  return [`${key}=${nameOf(ink.colour)}`, `${key} opacity=${rounded(ink.opacity)}`];
}

/** A label is set at 10 pt and scaled about the middle of its box. Its halo becomes a fill. */
function label({ element, box, matrix, fill, stroke, style }: Mark, { at, length }: Frame): string {
  const family = style["font-family"]?.includes("sans-serif") ? "\\sffamily" : "\\rmfamily";
  const slant = style["font-style"] === "italic" ? "\\itshape" : "";
  const weight = Number(style["font-weight"]) >= 600 ? "\\bfseries" : "";
  const turn = rounded((-Math.atan2(matrix.b, matrix.a) * 180) / Math.PI);
  const options = [
    ...paint("fill", stroke),
    ...paint("text", fill),
    `inner sep=1.5pt, scale=${Math.max(0.01, rounded(length(style["font-size"] ?? 16) / 10))}`,
    ...(turn ? [`rotate=${turn}`] : []),
    `font=\\fontsize{10}{12}${family}${slant}${weight}`,
  ];
  const middle = at(box.x + box.width / 2, box.y + box.height / 2);
  return `\\node[${options.join(", ")}] at ${middle} {${escapeTeX(element.textContent)}};`;
}

function shape(mark: Mark, frame: Frame): string[] {
  const { element, box, fill, stroke, style } = mark;
  const options = [...paint("fill", fill), ...paint("draw", stroke), ...(stroke ? pen(style, frame) : [])];
  const path = (outline: string) => `\\path[${options.join(", ")}] ${outline};`;
  if (element instanceof SVGRectElement) {
    const radius = Math.min(Number(element.getAttribute("rx")), box.width / 2, box.height / 2);
    if (radius) options.push(`rounded corners=${frame.length(radius)}pt`);
    return [path(`${frame.at(box.x, box.y)} rectangle ${frame.at(box.x + box.width, box.y + box.height)}`)];
  }
  if (element instanceof SVGCircleElement || element instanceof SVGEllipseElement) {
    const radii = `${frame.length(box.width / 2)}pt and ${frame.length(box.height / 2)}pt`;
    return [path(`${frame.at(box.x + box.width / 2, box.y + box.height / 2)} ellipse (${radii})`)];
  }
  // A path for each piece, since TeX is slow on long ones.
  return pieces(pathData(element)).map(({ points, closed }) =>
    path([...points.map(({ x, y }) => frame.at(x, y)), ...(closed ? ["cycle"] : [])].join(" -- ")),
  );
}

function pen(style: Mark["style"], { length }: Frame): string[] {
  const dashes = (style["stroke-dasharray"]?.match(/[\d.]+/g) ?? []).map(length);
  const pattern = (dashes.length % 2 ? [...dashes, ...dashes] : dashes).map((d, i) => `${i % 2 ? "off" : "on"} ${d}pt`);
  return [
    `line width=${length(style["stroke-width"] ?? 1)}pt`,
    ...["cap", "join"].filter((end) => style[`stroke-line${end}`] === "round").map((end) => `line ${end}=round`),
    ...(dashes.some(Boolean) ? [`dash pattern=${pattern.join(" ")}`] : []),
  ];
}

function pathData(element: SVGElement): string {
  const get = (name: string) => element.getAttribute(name) ?? "0";
  if (element instanceof SVGPathElement) return get("d");
  if (element instanceof SVGLineElement) return `M${get("x1")} ${get("y1")}L${get("x2")} ${get("y2")}`;
  return `M${get("points")}${element instanceof SVGPolygonElement ? "Z" : ""}`;
}

interface Piece {
  points: Point[];
  closed: boolean;
}

/** The polylines of path data. Straight commands are followed exactly; the browser samples a curve. */
function pieces(data: string): Piece[] {
  const all: Piece[] = [];
  let here: Point = { x: 0, y: 0 };
  for (const [whole, letter = "", rest = ""] of data.matchAll(/([a-df-z])([^a-df-z]*)/gi)) {
    const command = letter.toUpperCase();
    if (command === "M") all.push({ points: [], closed: false });
    const piece = all.at(-1);
    if (!piece) continue;
    piece.closed = command === "Z";
    piece.points.push(...("MLHVZ".includes(command) ? corners(here, letter, rest) : sample(here, whole)));
    here = piece.points.at(piece.closed ? 0 : -1) ?? here;
  }
  return all.filter(({ points }) => points.length > 1);
}

function corners(from: Point, letter: string, rest: string): Point[] {
  const numbers = (rest.match(/-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi) ?? []).map(Number);
  const command = letter.toUpperCase();
  const next = (now: number) => (numbers.shift() ?? 0) + (letter === command ? 0 : now);
  const points: Point[] = [];
  let { x, y } = from;
  while (numbers.length) {
    if (command !== "V") x = next(x);
    if (command !== "H") y = next(y);
    points.push({ x, y });
  }
  return points;
}

function sample(from: Point, curve: string): Point[] {
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  path.setAttribute("d", `M${from.x} ${from.y}${curve}`);
  const step = path.getTotalLength() / SAMPLES;
  return Array.from({ length: SAMPLES }, (_, i) => path.getPointAtLength((i + 1) * step));
}
