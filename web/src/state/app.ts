import { showsBags } from "../bags/lens";
import { storyOf } from "../bags/story";
import type { Point } from "../layout/geometry";
import { layoutGraph } from "../layout/graph";
import { colourCliques, recolourCliques } from "../lib/cliques";
import type { Fault, Search, Sign, SolveEvent, Source, Structure } from "../protocol";
import { opensProblem } from "../sketch/history";
import { type Details, folder, withDetails } from "./fold";
import { createFolding, placeNodes } from "./folding";
import { derived, signal } from "./store";

/** A source, and what put it there. "typing" waits before it is solved; "slider" keeps the old answer until the new one. */
export interface Doc extends Source {
  origin: string;
}

/** How the solve of the current document stands. */
export interface Attempt {
  phase: "pending" | "running" | "done" | "stopped" | "failed";
  format?: string;
  warnings: Fault[];
  /** The variables that are nonnegative only by default. It is absent until the text has been read. */
  signs?: Sign[];
  error?: Fault;
  /** The time limit of this solve and the longest that the server allows, in seconds. */
  limits?: { now: number; most: number };
  /** The place in the server's queue, from 1, while the solve has to wait. */
  place?: number;
  /** The user has asked for the best answer so far. */
  stopping?: boolean;
}

/** The search's state, and when it arrived, in seconds from the start of the run. */
export type Sample = Search & { seconds: number };

/** The events of the last document that could be read. The array grows in place; the Run is replaced. */
export interface Run {
  source: Source;
  structure: Structure;
  events: SolveEvent[];
  trail: readonly Sample[];
}

export type App = ReturnType<typeof createApp>;

/** All the state that views share. */
export function createApp() {
  const doc = signal<Doc | null>(null);
  const run = signal<Run | null>(null);
  /** How many events are shown; null follows the run to its end. */
  const cursor = signal<number | null>(null);
  /** Places, by node label, that override the automatic layout. */
  const pinned = signal<ReadonlyMap<string, Point>>(new Map());
  const attempt = signal<Attempt>({ phase: "pending", warnings: [] });
  const selection = signal<number | null>(null);
  const options = signal<Readonly<Record<string, string | number | boolean>>>({});
  const view = signal("graph");
  const hover = signal<number | null>(null);
  const lifted = derived([run], (current) => current?.structure);
  const lens = derived([options], (all) => all.lens);
  const ofBags = derived([lifted, lens, view], showsBags);
  const story = derived([run, ofBags], (current, bags) => current && storyOf(current, bags));
  const structure = derived([story], (current) => current?.structure ?? null);
  const details = signal<Details | null>(null);
  const folding = createFolding(structure);
  const layout = derived([folding.graph], (outline) => (outline ? layoutGraph(outline.structure) : []));
  const automatic = derived([structure, folding.graph, layout], (graph, outline, places) =>
    graph && outline ? placeNodes(graph, outline, places) : [],
  );
  const events = derived([story], (current) => current?.events);
  const foldTo = derived([events], (list) => folder(list ?? []));
  const progress = derived([story, cursor, details], (current, count, more) => {
    const folded = foldTo.get()(count ?? Infinity);
    return more && more.events === current?.events ? withDetails(folded, more) : folded;
  });
  let coloured: { graph: Structure; colours: string[] } | undefined;
  selection.subscribe(() => folding.reveal(selection.get() ?? -1));
  let shown = { run: run.get(), ofBags: false };
  ofBags.subscribe(() => {
    const turned = run.get() === shown.run && ofBags.get() !== shown.ofBags;
    shown = { run: run.get(), ofBags: ofBags.get() };
    if (!turned) return;
    // Steps and cliques are counted within one story.
    for (const index of [cursor, selection, hover]) index.set(null);
    folding.close();
  });
  run.subscribe(() => {
    const last = story.get()?.events.at(-1);
    if (last?.type !== "result") return;
    folding.reveal(last.result.blame ?? (ofBags.get() ? last.result.bags?.findIndex(({ gap }) => gap) : -1) ?? -1);
  });
  cursor.subscribe(() => folding.reveal(story.get()?.events[(cursor.get() ?? 0) - 1]?.clique ?? -1));
  return {
    doc,
    attempt,
    run,
    /** What is told of the run: its bags, or its lifted cliques. The cursor and all indexes of cliques count in it. */
    story,
    cursor,
    /** Indexes of cliques. */
    selection,
    hover,
    /** The name of the figure on the stage. */
    view,
    /** Choices that a link keeps, such as the player's speed. Each view owns its keys. */
    options,
    crossCheck: derived([options], ({ crossCheck }) => crossCheck === true),
    pinned,
    structure,
    /** The run shown belongs to an earlier text. */
    stale: derived(
      [doc, run, attempt],
      (now, shown, { phase }) =>
        shown !== null && shown.source !== now && !(now?.origin === "slider" && phase === "done"),
    ),
    progress,
    details,
    folding,
    /** The automatic places of the nodes of `folding.graph`. */
    layout,
    /** The colour class of each clique. */
    colours: derived([structure], (graph) => {
      if (!graph) return [];
      const before = opensProblem(doc.get()) ? undefined : coloured;
      coloured = {
        graph,
        colours: before ? recolourCliques(graph, before.graph, before.colours) : colourCliques(graph),
      };
      return coloured.colours;
    }),
    /** The place of node i is at index i - 1. */
    positions: derived([structure, automatic, pinned], (graph, places, pins) => {
      const placed = places.map((place, i) => pins.get(graph?.nodes[i]?.label ?? "") ?? place);
      // The constant is not drawn among bags, so it must not widen their frame.
      return graph?.ofBags && placed[1] ? placed.with(0, placed[1]) : placed;
    }),
  };
}
