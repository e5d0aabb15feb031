import { toNumber } from "../lib/format";
import type { PassedUp, SolveEvent, Value } from "../protocol";
import type { App } from "../state/app";
import { derived, type Readable } from "../state/store";

/** What a person sees as one step: iterations and progress are none, and a clique's rule checks are one. */
export interface Step {
  /** The step's first event. */
  event: SolveEvent;
  /** It holds the events from `start` up to, but not including, `end`. */
  start: number;
  end: number;
}

/** What the cliques below a node have passed up to it. */
export interface Arrivals {
  /** The coefficient of the node's square before any of them. */
  own: number;
  added: { clique: number; eta: Value }[];
  sum: number;
  /** The first clique with each effect other than adding. */
  others: Map<PassedUp["effect"], number>;
}

export interface Timeline {
  steps: Step[];
  /** The index of the first step of the way down, once there is one. */
  turn?: number;
  /** The step in which each clique passed its value up. */
  passedUp: Map<number, Step>;
  /** By node. */
  arrivals: Map<number, Arrivals>;
  /** How many events have been grouped. */
  read: number;
}

/** Where the cursor stands in a timeline. */
export interface Position {
  timeline: Timeline;
  index: number;
  step?: Step;
  /** The cursor is held before the result, as opposed to following the run. */
  stepping: boolean;
}

const timelines = new WeakMap<readonly SolveEvent[], Timeline>();

/** Groups events into steps. An array that has grown is read only from where it ended before. */
export function timelineOf(events: readonly SolveEvent[]): Timeline {
  const timeline: Timeline = timelines.get(events) ?? { steps: [], passedUp: new Map(), arrivals: new Map(), read: 0 };
  timelines.set(events, timeline);
  const { steps } = timeline;
  for (; timeline.read < events.length; timeline.read++) {
    const event = events[timeline.read];
    if (!event || event.type === "iteration" || event.type === "progress") continue;
    const last = steps.at(-1);
    if (event.type === "rule_checked" && last?.event.type === event.type && last.event.clique === event.clique) {
      last.end = timeline.read + 1;
      continue;
    }
    const step = { event, start: timeline.read, end: timeline.read + 1 };
    if (event.type === "solution_passed_down" || event.type === "bag_passed_down") timeline.turn ??= steps.length;
    if (event.type === "value_passed_up") {
      timeline.passedUp.set(event.clique, step);
      arrive(timeline, event.clique, event.up);
    }
    steps.push(step);
  }
  return timeline;
}

function arrive({ arrivals }: Timeline, clique: number, { separator, before, eta, effect }: PassedUp): void {
  const at: Arrivals = arrivals.get(separator) ?? { own: toNumber(before), added: [], sum: 0, others: new Map() };
  arrivals.set(separator, at);
  if (effect === "add") {
    at.added.push({ clique, eta });
    at.sum += toNumber(eta);
  } else if (!at.others.has(effect)) at.others.set(effect, clique);
}

/** The index of the last step that has begun when `count` events are shown. */
export function stepAt({ steps }: Timeline, count: number): number {
  let [low, high] = [0, steps.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((steps[middle]?.start ?? 0) < count) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function positionOf(app: App): Readable<Position> {
  return derived([app.story, app.cursor], (run, cursor) => {
    const timeline = timelineOf(run?.events ?? []);
    const index = stepAt(timeline, cursor ?? Infinity);
    const step = timeline.steps[index];
    return { timeline, index, step, stepping: cursor !== null && step !== undefined && step.event.type !== "result" };
  });
}
