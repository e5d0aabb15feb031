import "./tree.css";
import { bounds, centroid, coordinates, ORIGIN, type Point } from "../layout/geometry";
import type { Outline } from "../layout/outline";
import { CARD, growsSideways, layoutTree } from "../layout/tree";
import { cliqueName, cliqueNoun, nodeLabel } from "../lib/cliques";
import { byId, fill, svg } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { type Canvas, createCanvas } from "./canvas";
import { drawFold, openOnClick, showOutlineProgress } from "./folds";
import type { CliqueMark } from "./marks";
import { drawLabelled } from "./node";

export function mountTree(app: App): Canvas {
  const canvas = createCanvas(byId<SVGSVGElement>("tree"));
  const layer = canvas.world.appendChild(svg("g", { class: "drawing" }));
  let drawn: Outline | null = null;
  let marks: CliqueMark[] = [];
  openOnClick(app, layer, () => drawn);
  watch([app.view, app.folding.tree, app.progress], (view, outline, progress) => {
    if (view !== "tree" || !outline) return;
    if (outline !== drawn) {
      const places = layoutTree(outline.structure);
      marks = drawTree(layer, outline, places, app.colours.get());
      marks[outline.shown.indexOf(app.selection.get() ?? Number.NaN)]?.shape.classList.add("is-selected");
      const sliding = drawn?.folds.length === 0 && app.doc.get()?.origin === "slider";
      if (!sliding) canvas.frame(bounds(outline.structure.ofBags ? places : [ORIGIN, ...places], CARD.width / 2 + 8));
    }
    drawn = outline;
    showOutlineProgress(marks, outline, progress);
  });
  return canvas;
}

function drawTree(layer: SVGGElement, outline: Outline, places: Point[], colours: string[]): CliqueMark[] {
  const { structure, shown, folds } = outline;
  const marks = shown.map((index, i) => {
    const mark = folds[i]
      ? drawFold(folds[i], i, CARD.width, cliqueNoun(structure))
      : drawCard(structure, i, index, colours[index]);
    mark.shape.setAttribute("transform", `translate(${coordinates(places[i] ?? ORIGIN)})`);
    return mark;
  });
  const sideways = growsSideways(structure);
  const links = structure.cliques.map(({ parent, separator }, index) => {
    if (separator === 0) return null;
    const [from, to] = [places[parent] ?? ORIGIN, places[index] ?? ORIGIN];
    const top = folds[index] ? folds[index].tops[0] : shown[index];
    const shared = structure.ofBags ? structure.bags?.[top ?? -1]?.separator : undefined;
    const label = truncate(shared?.join(",") ?? nodeLabel(structure, separator), 8);
    return svg("g", {}, [
      svg("path", { class: "link", d: linkPath(from, to, sideways) }),
      separator !== 1 &&
        svg(
          "text",
          { class: "separator", ...(sideways ? { x: to.x - CARD.width / 2 - 22, y: to.y } : centroid([from, to])) },
          [label],
        ),
    ]);
  });
  const root = !structure.ofBags && drawLabelled("1", "constant");
  fill(layer, [svg("g", {}, links), root, ...marks.map(({ shape }) => shape)]);
  return marks;
}

/** Between columns a link keeps to the gap, where it passes behind no card. */
function linkPath(from: Point, to: Point, sideways: boolean): string {
  if (!sideways) return `M${coordinates(from)}L${coordinates(to)}`;
  return `M${coordinates(from)}H${from.x + CARD.width / 2 + 14}V${to.y}H${to.x}`;
}

/** `index` counts in the outline, and `clique` in the whole tree. */
function drawCard(structure: Structure, index: number, clique: number, colour = ""): CliqueMark {
  const box = { x: -CARD.width / 2, y: -CARD.height / 2, ...CARD, rx: 14 };
  const value = svg("text", { class: "card-value", y: 12 });
  const names = [6, 4, 3, 2].map((limit) => cliqueName(structure, index, limit));
  const name = names.find(({ length }) => length <= 20) ?? truncate(cliqueName(structure, index), 18);
  const attributes = { class: `card ${colour}`, "data-clique": clique };
  const shape = svg("g", attributes, [
    svg("title", {}, [cliqueName(structure, index, 12)]),
    svg("rect", { class: "backing", ...box }),
    svg("rect", { class: "hull", ...box }),
    svg("text", { class: "card-name", y: -9 }, [name]),
    value,
  ]);
  return { shape, value };
}
