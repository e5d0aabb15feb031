// The one way to browser storage, which may be full, blocked, or hold anything.

/** "local" outlasts the tab and is shared by all tabs; "session" is the tab's own. */
export type Area = "local" | "session";

export interface Slot<T> {
  /** Undefined if nothing is kept, or what is kept cannot be read. */
  get(): T | undefined;
  /** Undefined empties the slot. Returns false if the browser refused: the value then lasts as long as the page. */
  set(value: T | undefined): boolean;
  /** Whether a reload will find what `get` gives now. */
  lasts(): boolean;
}

const refused: Record<Area, Map<string, string | undefined>> = { local: new Map(), session: new Map() };
const storage = (area: Area) => window[`${area}Storage`];

/** A JSON value under a key. `read` checks what was stored, and throws or gives undefined if it is of no use. */
export function slot<T>(key: string, area: Area = "local", read = (value: unknown) => value as T | undefined): Slot<T> {
  const held = refused[area];
  return {
    get() {
      try {
        const value = JSON.parse((held.has(key) ? held.get(key) : storage(area).getItem(key)) ?? "null");
        return value === null ? undefined : read(value);
      } catch {
        return undefined;
      }
    },
    set(value) {
      const json = value === undefined ? undefined : JSON.stringify(value);
      try {
        if (json === undefined) storage(area).removeItem(key);
        else storage(area).setItem(key, json);
        held.delete(key);
      } catch {
        held.set(key, json);
      }
      return !held.has(key);
    },
    lasts: () => !held.has(key),
  };
}

/** The keys that begin so, sorted. */
export function keysFrom(prefix: string, area: Area = "local"): string[] {
  const keys = new Set(refused[area].keys());
  try {
    for (const key of Object.keys(storage(area))) keys.add(key);
  } catch {
    // Storage is blocked, so only this page's values exist.
  }
  const emptied = (key: string) => refused[area].has(key) && refused[area].get(key) === undefined;
  return [...keys].filter((key) => key.startsWith(prefix) && !emptied(key)).sort();
}

/** 128 random bits, to name a stored thing or a request that may be repeated. */
export const freshKey = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16).padStart(8, "0")).join("");
