// What this browser keeps between visits. Where storage is refused, it lasts as long as the page.
const PREFIX = "cliquelab.exercise.";
const unsaved = new Map<string, unknown>();

export interface Slot<T> {
  get(): T | undefined;
  set(value: T | undefined): void;
}

export function slot<T>(name: string, area: "localStorage" | "sessionStorage" = "localStorage"): Slot<T> {
  const key = PREFIX + name;
  return {
    get() {
      if (unsaved.has(key)) return unsaved.get(key) as T | undefined;
      try {
        return JSON.parse(window[area].getItem(key) ?? "null") ?? undefined;
      } catch {
        return undefined;
      }
    },
    set(value) {
      try {
        if (value === undefined) window[area].removeItem(key);
        else window[area].setItem(key, JSON.stringify(value));
        unsaved.delete(key);
      } catch {
        unsaved.set(key, value);
      }
    },
  };
}

/** Empties the lasting slots whose names begin so. */
export function forgetSlots(start: string): void {
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(PREFIX + start)) localStorage.removeItem(key);
  } catch {
    // Nothing was stored.
  }
}

/** The levels practised with success, each as "kind/level". */
export const solvedLevels = slot<string[]>("solved");
