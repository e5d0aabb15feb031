// The names under which the exercises keep things in the browser.
import { type Area, keysFrom, slot } from "../lib/storage";

const PREFIX = "cliquelab.exercise.";

export const kept = <T>(name: string, area?: Area) => slot<T>(PREFIX + name, area);

/** Empties the lasting slots whose names begin so. */
export function forgetSlots(start: string): void {
  for (const key of keysFrom(PREFIX + start)) slot(key).set(undefined);
}

/** The levels practised with success, each as "kind/level". */
export const solvedLevels = kept<string[]>("solved");
