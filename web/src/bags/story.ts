// A run with bags has two stories, that of its bags and that of its lifted cliques. The page tells one at a time,
// and in either an event's `clique` indexes the cliques of the structure that is drawn.
import { plural } from "../lib/format";
import type { Result, SolveEvent, Structure } from "../protocol";
import { bagStructure } from "./structure";

export interface Story {
  structure: Structure;
  /** It grows in place, like the run's own. */
  events: SolveEvent[];
}

const told = [false, true].map(() => new WeakMap<SolveEvent[], { read: number; events: SolveEvent[] }>());

/** A list of events that has grown is read only from where it ended before. */
export function storyOf(run: Story, ofBags: boolean): Story {
  if (!run.structure.bags?.length) return run;
  const structure = ofBags ? bagStructure(run.structure) : run.structure;
  const known = told[Number(ofBags)];
  const story = known?.get(run.events) ?? { read: 0, events: [] };
  known?.set(run.events, story);
  for (const event of run.events.slice(story.read)) {
    const retold = ofBags ? asOfBags(event, structure) : !("bag" in event) && event;
    if (retold) story.events.push(retold);
  }
  story.read = run.events.length;
  return { structure, events: story.events };
}

function asOfBags(event: SolveEvent, structure: Structure): SolveEvent | undefined {
  if ("bag" in event) return { ...event, clique: event.bag.index };
  if (event.type === "result") return { ...event, result: resultOfBags(event.result) };
  if (event.type !== "structure") return undefined;
  const size = `${plural(structure.nodes.length - 1, "variable")} form a tree of ${plural(structure.cliques.length, "bag")}`;
  return { ...event, structure, text: `Without the constant and the slacks, the ${size}.` };
}

/** Drops what counts in lifted cliques. */
const resultOfBags = (result: Result): Result => ({
  ...result,
  cliques: null,
  blame: undefined,
  exact: result.exact && { ...result.exact, cliques: undefined },
});
