import { layoutBlocks } from "../layout/blocks";
import type { Point } from "../layout/geometry";
import { colourCliques } from "../lib/cliques";
import type { Fault, SolveEvent, Source, Structure } from "../protocol";
import { fold } from "./fold";
import { derived, signal } from "./store";

/** A source, and what put it there. Only "typing" waits before it is solved. */
export interface Doc extends Source {
  origin: string;
}

/** How the solve of the current document stands. */
export interface Attempt {
  phase: "pending" | "running" | "done" | "stopped" | "failed";
  format?: string;
  warnings: Fault[];
  error?: Fault;
}

/** The events of the last document that could be read. The array grows in place; the Run is replaced. */
export interface Run {
  source: Source;
  structure: Structure;
  events: SolveEvent[];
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
  const structure = derived([run], (current) => current?.structure ?? null);
  const automatic = derived([structure], (graph) => (graph ? layoutBlocks(graph) : []));
  return {
    doc,
    attempt: signal<Attempt>({ phase: "pending", warnings: [] }),
    run,
    cursor,
    /** Indexes of cliques. */
    selection: signal<number | null>(null),
    hover: signal<number | null>(null),
    /** The name of the figure on the stage. */
    view: signal("graph"),
    /** Choices that a link keeps, such as the player's speed. Each view owns its keys. */
    options: signal<Readonly<Record<string, string | number | boolean>>>({}),
    pinned,
    structure,
    /** The run shown belongs to an earlier text. */
    stale: derived([doc, run], (now, shown) => shown !== null && shown.source !== now),
    progress: derived([run, cursor], (current, count) => fold(current?.events ?? [], count ?? Infinity)),
    /** The colour class of each clique. */
    colours: derived([structure], (graph) => (graph ? colourCliques(graph) : [])),
    /** The place of node i is at index i - 1. */
    positions: derived([structure, automatic, pinned], (graph, places, pins) =>
      places.map((place, i) => pins.get(graph?.nodes[i]?.label ?? "") ?? place),
    ),
  };
}
