/** A value that tells its listeners when it may have changed. */
export interface Readable<T> {
  get(): T;
  /** Calls the listener at once on each change; returns a function that unsubscribes. */
  subscribe(listener: () => void): () => void;
}

export interface Signal<T> extends Readable<T> {
  set(value: T): void;
}

type Values<S> = { [K in keyof S]: S[K] extends Readable<infer T> ? T : never };
type Sources = readonly Readable<unknown>[];

export function signal<T>(value: T): Signal<T> {
  const listeners = new Set<() => void>();
  return {
    get: () => value,
    set(next) {
      if (Object.is(next, value)) return;
      value = next;
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

function subscribeAll(sources: Sources, listener: () => void): () => void {
  const stops = sources.map((source) => source.subscribe(listener));
  return () => {
    for (const stop of stops) stop();
  };
}

/** Wraps `use` so that it runs only if a source differs from the last call's. */
function memo<const S extends Sources, T>(sources: S, use: (...values: Values<S>) => T): () => T {
  let last: { values: unknown[]; result: T } | undefined;
  return () => {
    const values = sources.map((source) => source.get());
    if (!last || last.values.some((value, i) => !Object.is(value, values[i]))) {
      last = { values, result: use(...(values as unknown as Values<S>)) };
    }
    return last.result;
  };
}

/** A value computed from others, when it is asked for. */
export function derived<const S extends Sources, T>(sources: S, compute: (...values: Values<S>) => T): Readable<T> {
  return { get: memo(sources, compute), subscribe: (listener) => subscribeAll(sources, listener) };
}

const renderers = new Set<() => void>();
let scheduled = false;

function schedule(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    for (const render of renderers) {
      try {
        render();
      } catch (error) {
        reportError(error);
      }
    }
  });
}

/** Renders in the next animation frame, and then at most once a frame when a source has changed. */
export function watch<const S extends Sources>(sources: S, render: (...values: Values<S>) => void): () => void {
  const renderer = memo(sources, render);
  const unsubscribe = subscribeAll(sources, schedule);
  renderers.add(renderer);
  schedule();
  return () => {
    unsubscribe();
    renderers.delete(renderer);
  };
}
