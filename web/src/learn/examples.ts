// The server's examples, and the still picture of a graph that the gallery and the live figures share.
import { request } from "../api";
import { layoutBlocks } from "../layout/blocks";
import { bounds } from "../layout/geometry";
import { HULL_MARGIN } from "../layout/hull";
import { colourCliques } from "../lib/cliques";
import { svg } from "../lib/dom";
import type { Source, Structure } from "../protocol";
import { drawGraph } from "../views/graph";

export interface Example extends Source {
  slug: string;
  group: string;
  title: string;
  summary: string;
  structure: Structure;
}

/** A small graph is not blown up to fill its frame. */
const LEAST_SIZE = 210;

let listing: Promise<Example[]> | undefined;

/** Asks the server once, and again only after a failure. */
export function fetchExamples(): Promise<Example[]> {
  listing ??= request<{ examples: Example[] }>("/api/examples").then(
    ({ examples }) => examples,
    (error) => {
      listing = undefined;
      throw error;
    },
  );
  return listing;
}

export function drawStill(structure: Structure) {
  const positions = layoutBlocks(structure);
  const world = svg("g");
  const marks = drawGraph(world, { structure, positions, colours: colourCliques(structure) });
  // These are not the workbench's cliques and nodes, so they must not be pointed at as such.
  for (const part of world.querySelectorAll<SVGElement>("[data-clique], [data-node]")) {
    delete part.dataset.clique;
    delete part.dataset.node;
  }
  const { left, top, right, bottom } = bounds(positions, HULL_MARGIN + 6);
  const [width, height] = [Math.max(LEAST_SIZE, right - left), Math.max(LEAST_SIZE, bottom - top)];
  const viewBox = `${(left + right - width) / 2} ${(top + bottom - height) / 2} ${width} ${height}`;
  return { picture: svg("svg", { class: "canvas still", viewBox, "aria-hidden": "true" }, [world]), marks };
}
