// Says to which class the graph belongs, and offers the edges that it lacks.
import { request, sourceOf } from "../api";
import { byId, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { App } from "../state/app";
import { derived, type Readable, signal, watch } from "../state/store";
import type { Sketch } from "./sketch";

export interface Analysis {
  class: "block-clique" | "chordal" | "not-chordal";
  witness: string[] | null;
  fill: [string, string][] | null;
}

const NAMES = { "block-clique": "Block-clique", chordal: "Chordal only", "not-chordal": "Not chordal" };
const MOST_NAMED = 6;
/** More edges than this would bury the drawing and the text, so they are not offered. */
const MOST_OFFERED = 60;

function describe({ class: kind, witness }: Analysis): string {
  if (!witness?.length) return NAMES[kind];
  const names = witness.length > MOST_NAMED ? `of ${witness.length} nodes` : witness.join(", ");
  return `${NAMES[kind]}: ${kind === "chordal" ? "diamond" : "cycle"} ${names}`;
}

export function mountBadge(app: App, sketch: Sketch): Readable<Analysis | null> {
  const analysis = signal<Analysis | null>(null);
  const [badge, extend] = [byId("sketch-class"), byId("sketch-extend")];
  extend.addEventListener("click", () => {
    sketch.extend();
    byId<SVGSVGElement>("graph").focus({ preventScroll: true });
  });

  // A term with the coefficient 0 turns fill into an edge, and leaves the solver's graph as it was.
  const subject = derived([app.run, app.structure], (run, structure) =>
    structure?.fill?.length && !structure.ofBags && app.doc.get()?.origin !== "slider" ? run?.source : structure,
  );
  watch([subject], async (asked) => {
    const source = app.run.get()?.source;
    if (!source) return;
    const json = { ...sourceOf(source), folded: app.structure.get()?.ofBags };
    // Without an answer there is no badge, and so no claim.
    const found = await request<Analysis>("/api/sketch/analyse", { json }).catch(() => null);
    if (subject.get() === asked) analysis.set(found);
  });
  watch([analysis, app.stale, app.attempt], (found, stale, { phase }) => {
    const shown = stale && phase === "failed" ? null : found;
    badge.dataset.class = shown?.class ?? "";
    setText(badge, shown ? describe(shown) : "");
    // A slack is no name of the text, so an edge at one cannot be written.
    const slacks = new Set(app.structure.get()?.nodes.flatMap(({ slack, label }) => (slack ? [label] : [])));
    const missing = shown?.fill?.filter((edge) => !edge.some((label) => slacks.has(label))).length ?? 0;
    extend.hidden = missing === 0 || missing > MOST_OFFERED;
    byId("sketch-counterexample").hidden = !shown?.witness?.length;
    setText(extend, `Add ${plural(missing, "missing edge")}`);
  });
  return analysis;
}
