// Shows a value travelling up to its separator and the solution coming down, in a layer over a figure.
import "./travel.css";
import { type Message, messageOfBag } from "../bags/message";
import { canPlot, drawSparkline } from "../bags/plot";
import { centroid, coordinates, ORIGIN, type Point } from "../layout/geometry";
import { CARD } from "../layout/tree";
import { byId, fill, svg } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { PassedUp, SolveEvent, Structure } from "../protocol";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";
import type { Transport } from "./transport";

const TRAVEL_MS = 900;
const SPARK = { width: 46, height: 30 };
/** Up to this many nodes, values stay on the nodes that the way down has passed. */
const MOST_TAGS = 60;
/** Tags keep at least this size on the screen, however far the figure is zoomed out. */
const SMALLEST_SCALE = 0.85;

/** A value that comes to rest beside `to`. One with a `from` travels there. */
interface Tag {
  text: string;
  /** A bag's message travels as its own small picture. */
  message?: Message;
  clique: number;
  to: Point;
  from?: Point;
}

export function mountTravel(app: App, { position, speed }: Transport, graphWorld: SVGGElement): void {
  const worlds: Record<string, SVGGElement | null> = { graph: graphWorld, tree: byId("tree").querySelector("g") };
  const layer = svg("g", { class: "travel", "aria-hidden": "true" });
  // Trails lie under the drawing, so that they cross no label.
  const trails = svg("g", { class: "travel", "aria-hidden": "true" });
  const held = derived([position], ({ stepping, step }) => (stepping ? step?.event : undefined));
  let animated: SolveEvent | undefined;

  function keepLegible(): void {
    const scale = Number(/scale\(([^,)]+)/.exec(layer.parentElement?.getAttribute("transform") ?? "")?.[1] ?? 1);
    const transform = `scale(${Math.max(1, SMALLEST_SCALE / scale)})`;
    for (const body of layer.querySelectorAll(".tag-body")) body.setAttribute("transform", transform);
    layer.classList.toggle("is-crowded", scale < 0.5);
  }
  const zooms = new MutationObserver(keepLegible);
  for (const world of Object.values(worlds)) if (world) zooms.observe(world, { attributeFilter: ["transform"] });

  watch([held, app.view, app.positions], (event, view) => {
    const structure = app.structure.get();
    const world = worlds[view];
    if (!event || !structure || !world) {
      layer.remove();
      trails.remove();
      animated = undefined;
      return;
    }
    const tags = view === "graph" ? graphTags(app, structure, event) : treeTags(world, structure, event);
    const still = event === animated || speed.get() > 4 || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const duration = still ? 0 : TRAVEL_MS / Math.max(1, speed.get());
    const colours = app.colours.get();
    animated = event;
    const drawn = tags.map((tag) => drawTag(tag, colours[tag.clique], duration));
    world.prepend(fill(trails, view === "graph" ? tags.map(trail) : []));
    world.append(fill(layer, drawn));
    keepLegible();
  });
}

function upText({ effect, eta }: PassedUp): string {
  if (effect === "force_zero") return "infeasible";
  if (effect === "unknown") return "unknown";
  return formatValue(eta, 4).replace(/^(?=\d)/, "+");
}

/** What a step sends up, if anything. */
function sentUp(structure: Structure, event: SolveEvent): Pick<Tag, "text" | "message"> | undefined {
  if (event.type === "value_passed_up") return { text: upText(event.up) };
  if (event.type !== "bag_passed_up") return undefined;
  const message = messageOfBag(structure, event.bag);
  if (canPlot(message)) return { text: "", message };
  return message.kind === "none" ? undefined : { text: message.kind };
}

function graphTags(app: App, structure: Structure, event: SolveEvent): Tag[] {
  const { clique } = event;
  const { nodes = [], separator = 0 } = structure.cliques[clique] ?? {};
  const positions = app.positions.get();
  const at = (node: number) => positions[node - 1] ?? ORIGIN;
  const up = sentUp(structure, event);
  if (up && separator > 0) {
    const own = nodes.length > 1 ? nodes.slice(1) : nodes;
    return [{ ...up, clique, from: centroid(own.map(at)), to: at(separator) }];
  }
  if (event.type !== "solution_passed_down" && event.type !== "bag_passed_down") return [];
  const states = app.progress.get().cliques;
  const reached = structure.nodes.length <= MOST_TAGS ? [...structure.cliques.keys()] : [clique];
  return reached.flatMap((index) => {
    const { nodes: members = [], separator: shared } = structure.cliques[index] ?? {};
    const from = index === clique && separator > 0 ? at(separator) : undefined;
    const { down, chosen } = states[index] ?? {};
    return ((down ?? chosen)?.point ?? []).slice(0, MOST_TAGS).flatMap((value, i) => {
      const node = members[i] ?? 1;
      if (node === 1 || node === shared || i < (chosen?.chosen?.length ?? 0)) return [];
      return [{ text: formatValue(value, 4), clique: index, from, to: at(node) }];
    });
  });
}

/** Cards are found as they are drawn; a clique that is folded away has none, and nothing travels. */
function treeTags(world: SVGGElement, structure: Structure, event: SolveEvent): Tag[] {
  const { clique } = event;
  const { parent = -1, separator = 0 } = structure.cliques[clique] ?? {};
  const place = (index: number): Point | undefined => {
    if (index < 0) return ORIGIN;
    const matrix = world.querySelector<SVGGElement>(`.card[data-clique="${index}"]`)?.transform.baseVal[0]?.matrix;
    return matrix && { x: matrix.e, y: matrix.f };
  };
  const [own, above] = separator > 0 ? [place(clique), place(parent)] : [];
  if (!own || !above) return [];
  // Going up, a tag rests in the line of the parent's card that has no value yet; coming down, on top of the card.
  const lower = ({ x, y }: Point, by: number) => ({ x, y: y + by });
  const up = sentUp(structure, event);
  const line = up?.message ? 52 : 37;
  if (up) return [{ ...up, clique, from: lower(own, line), to: lower(above, parent < 0 ? 0 : line) }];
  if (event.type === "bag_passed_down") {
    const text = (event.bag.chosen ?? []).map((value) => formatValue(value, 4)).join(", ");
    return [{ text, clique, from: above, to: lower(own, 18 - CARD.height / 2) }];
  }
  if (event.type !== "solution_passed_down") return [];
  return [{ text: `× ${formatValue(event.down.scale, 4)}`, clique, from: above, to: lower(own, 18 - CARD.height / 2) }];
}

/** The way that a tag takes, which also tells the step where nothing may move. */
function trail({ from, to }: Tag): SVGElement | null {
  if (!from) return null;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length < 45) return null;
  const turn = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  const transform = `translate(${coordinates(from)})rotate(${turn})`;
  return svg("path", { class: "trail", transform, d: `M20,0H${length - 20}m-6,-4l6,4l-6,4` });
}

function drawTag({ text, message, from, to }: Tag, colour = "", duration = 0): SVGElement {
  const width = 12 + 6.6 * text.length;
  const body = message
    ? [
        svg("g", { class: "sparkline", transform: `translate(${-SPARK.width / 2},${-18 - SPARK.height})` }, [
          svg("rect", { ...SPARK, rx: 6 }),
          drawSparkline(message, SPARK.width, SPARK.height),
        ]),
      ]
    : [svg("rect", { x: -width / 2, y: -34, width, height: 18, rx: 9 }), svg("text", { y: -25 }, [text])];
  const tag = svg("g", { class: `tag ${colour}${from ? " is-new" : ""}`, transform: `translate(${coordinates(to)})` }, [
    svg("g", { class: "tag-body" }, body),
  ]);
  if (from && duration) {
    const frames = [from, to].map(({ x, y }) => ({ transform: `translate(${x}px, ${y}px)` }));
    tag.animate(frames, { duration, easing: "ease-in-out" });
  }
  return tag;
}
