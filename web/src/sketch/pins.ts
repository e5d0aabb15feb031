// Keeps the drawing still while its graph changes.
import { bounds, type Point } from "../layout/geometry";
import { HULL_MARGIN } from "../layout/hull";
import type { App } from "../state/app";
import { watch } from "../state/store";
import type { Canvas } from "../views/canvas";
import { CONSTANT, settle } from "./scene";

/** Placing a loose node looks at all others, so beyond this many the automatic layout takes over. */
const MOST_LOOSE = 100;

export type Pins = ReturnType<typeof createPins>;

export function createPins(app: App, canvas: Canvas) {
  const key = (label: string) => (label === CONSTANT ? (app.structure.get()?.nodes[0]?.label ?? label) : label);
  const isFolded = () => Boolean(app.folding.graph.get()?.folds.length);
  let known = app.structure.get();

  app.structure.subscribe(() => {
    const structure = app.structure.get();
    if (!structure || structure === known) return;
    known = structure;
    const pins = app.pinned.get();
    const nodes = structure.nodes.slice(Number(Boolean(structure.ofBags)));
    const loose = nodes.filter(({ label }) => !pins.has(label)).length;
    if (!pins.size) canvas.hold(false);
    if (!pins.size || !loose || isFolded()) return;
    const own = nodes.filter(({ slack }) => !slack);
    const strangers = own.filter(({ label }) => !pins.has(label)).length;
    const unrelated = app.doc.get()?.origin === "typing" && strangers > 2 && 2 * strangers > own.length;
    if (unrelated || loose > MOST_LOOSE) {
      canvas.hold(false);
      app.pinned.set(new Map());
    } else app.pinned.set(settle(structure, pins));
  });
  watch([app.pinned], () => {
    const positions = app.positions.get();
    if (positions.length && !isFolded()) canvas.frame(bounds(positions, HULL_MARGIN + 16));
  });

  return {
    /** Pins all that is on the screen, and stops the view from refitting. */
    freeze(): void {
      canvas.hold(true);
      // Opening a fold lays the figure out anew, which pins on all its nodes would spoil.
      if (isFolded()) return;
      const positions = app.positions.get();
      // Pins of nodes that are gone are dropped, unless their graph is still on its way.
      const pins = new Map(app.stale.get() ? app.pinned.get() : []);
      if (app.stale.get() && pins.size) return;
      for (const [i, { label }] of app.structure.get()?.nodes.entries() ?? []) {
        const place = positions[i];
        if (place && !(i === 0 && app.structure.get()?.ofBags)) pins.set(label, place);
      }
      app.pinned.set(pins);
    },
    place(places: [string, Point][]): void {
      app.pinned.set(new Map([...app.pinned.get(), ...places.map(([label, at]) => [key(label), at] as const)]));
    },
  };
}
