import "./tree.css";
import { bounds, centroid, coordinates, ORIGIN, type Point } from "../layout/geometry";
import { CARD, layoutTree } from "../layout/tree";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, fill, svg } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { type Canvas, createCanvas } from "./canvas";
import { type CliqueMark, showProgress } from "./marks";

export function mountTree(app: App): Canvas {
  const canvas = createCanvas(byId<SVGSVGElement>("tree"));
  let drawn: Structure | null = null;
  let marks: CliqueMark[] = [];
  watch([app.view, app.structure, app.progress], (view, structure, progress) => {
    if (view !== "tree" || !structure) return;
    if (structure !== drawn) marks = drawTree(canvas, structure, app.colours.get());
    drawn = structure;
    showProgress(marks, progress);
  });
  return canvas;
}

function drawTree(canvas: Canvas, structure: Structure, colours: string[]): CliqueMark[] {
  const places = layoutTree(structure);
  const marks = places.map((place, index) => drawCard(structure, index, place, colours[index]));
  const links = structure.cliques.map(({ parent, separator }, index) => {
    if (separator === 0) return null;
    const [from, to] = [places[parent] ?? ORIGIN, places[index] ?? ORIGIN];
    const label = truncate(nodeLabel(structure, separator), 8);
    return svg("g", {}, [
      svg("path", { class: "link", d: `M${coordinates(from)}L${coordinates(to)}` }),
      separator !== 1 && svg("text", { class: "separator", ...centroid([from, to]) }, [label]),
    ]);
  });
  const root = svg("g", { class: "node constant" }, [
    svg("rect", { x: -15, y: -15, width: 30, height: 30, rx: 7 }),
    svg("text", {}, ["1"]),
  ]);
  fill(canvas.world, [svg("g", {}, links), root, ...marks.map(({ shape }) => shape)]);
  canvas.frame(bounds([ORIGIN, ...places], CARD.width / 2 + 8));
  return marks;
}

function drawCard(structure: Structure, index: number, place: Point, colour = ""): CliqueMark {
  const box = { x: -CARD.width / 2, y: -CARD.height / 2, ...CARD, rx: 14 };
  const value = svg("text", { class: "card-value", y: 12 });
  const names = [6, 4, 3, 2].map((limit) => cliqueName(structure, index, limit));
  const name = names.find(({ length }) => length <= 20) ?? truncate(cliqueName(structure, index), 18);
  const attributes = { class: `card ${colour}`, transform: `translate(${coordinates(place)})`, "data-clique": index };
  const shape = svg("g", attributes, [
    svg("title", {}, [cliqueName(structure, index, 12)]),
    svg("rect", { class: "backing", ...box }),
    svg("rect", { class: "hull", ...box }),
    svg("text", { class: "card-name", y: -9 }, [name]),
    value,
  ]);
  return { shape, value };
}
