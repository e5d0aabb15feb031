// Turns the app's signals into a link state, and back.
import { sourceOf } from "../api";
import { chooseLens } from "../bags/lens";
import type { Story } from "../bags/story";
import type { SolveEvent, Structure } from "../protocol";
import type { App, Doc } from "../state/app";
import { type LinkState, type Step, VERSION, type Work } from "./state";

type Moment = Pick<LinkState, "selection" | "step">;

/** The selection and step that a document was opened with, until its run has reached them. */
const awaited = new WeakMap<Doc, Moment>();

const labelsOf = ({ cliques, nodes }: Structure, clique: number) =>
  cliques[clique]?.nodes.map((node) => nodes[node - 1]?.label ?? "").sort();

function findClique(structure: Structure, labels: string[]): number {
  const wanted = JSON.stringify([...labels].sort());
  return structure.cliques.findIndex((_, index) => JSON.stringify(labelsOf(structure, index)) === wanted);
}

const ruleOf = (event: SolveEvent) => (event.type === "rule_checked" ? event.rule.name : undefined);

function nameStep({ events, structure }: Story, cursor: number): Step {
  const shown = events.slice(0, cursor);
  const last = shown.pop();
  if (!last) return { type: "start" };
  const rule = ruleOf(last);
  const like = shown.filter((each) => each.type === last.type && each.clique === last.clique && ruleOf(each) === rule);
  return { type: last.type, clique: labelsOf(structure, last.clique), rule, repeat: like.length || undefined };
}

/** The cursor of a step. Once the run has ended without it: the last like event, or the clique's first, or null. */
function findStep({ events, structure }: Story, step: Step, ended: boolean): number | null {
  if (step.type === "start") return 0;
  const clique = step.clique ? findClique(structure, step.clique) : -1;
  if (step.clique && clique < 0) return null;
  const own = events.filter((event) => event.clique === clique);
  const like = own.filter((event) => event.type === step.type && ruleOf(event) === step.rule);
  const nearest = like.at(-1) ?? (step.clique && own[0]);
  const found = like[step.repeat ?? 0] ?? (ended && nearest);
  return found ? events.indexOf(found) + 1 : null;
}

/** Everything but the drawing. */
export function captureViewpoint(app: App): LinkState {
  const [doc, run, selection, cursor] = [app.doc.get(), app.story.get(), app.selection.get(), app.cursor.get()];
  return {
    version: VERSION,
    view: app.view.get(),
    options: app.options.get(),
    selection: run && selection !== null ? labelsOf(run.structure, selection) : undefined,
    step: run && cursor !== null ? nameStep(run, cursor) : undefined,
    ...(doc && awaited.get(doc)),
  };
}

const capturePins = (app: App): LinkState["pinned"] =>
  Object.fromEntries([...app.pinned.get()].map(([label, { x, y }]) => [label, [x, y]]));

export function captureWork(app: App): Work | null {
  const doc = app.doc.get();
  const state = { ...captureViewpoint(app), pinned: capturePins(app) };
  return doc && { ...sourceOf(doc), state };
}

export function openWork(app: App, work: Work, origin: string): void {
  const { state } = work;
  const doc = { ...sourceOf(work), origin };
  const known = [...document.querySelectorAll<HTMLElement>("[data-view]")].map(({ dataset }) => dataset.view);
  app.doc.set(doc);
  app.pinned.set(new Map(Object.entries(state.pinned ?? {}).map(([label, [x, y]]) => [label, { x, y }])));
  app.options.set({ ...app.options.get(), ...state.options });
  if (state.view && known.includes(state.view)) app.view.set(state.view);
  if (state.selection || state.step) awaitMoment(app, doc, state);
}

/** Applies the selection and the step as the run reaches them, unless the user edits or steps first. */
function awaitMoment(app: App, doc: Doc, { selection, step }: Moment): void {
  const moment: Moment = { ...(selection && { selection }), ...(step && { step }) };
  awaited.set(doc, moment);
  const stops = [app.run, app.attempt].map((source) => source.subscribe(() => queueMicrotask(advance)));

  function finish(): void {
    awaited.delete(doc);
    for (const stop of stops) stop();
  }

  function advance(): void {
    const solved = app.run.get();
    if (app.doc.get() !== doc) finish();
    if (!awaited.has(doc) || solved?.source !== doc) return;
    // A link that names a lifted clique shows the lifted graph.
    const named = moment.selection ?? step?.clique;
    const drawn = app.structure.get();
    if (named && drawn?.ofBags && findClique(drawn, named) < 0 && findClique(solved.structure, named) >= 0)
      chooseLens(app, "lifted");
    const run = app.story.get() ?? solved;
    if (moment.selection) {
      const clique = findClique(run.structure, moment.selection);
      delete moment.selection;
      if (clique >= 0) app.selection.set(clique);
    }
    const ended = ["done", "stopped", "failed"].includes(app.attempt.get().phase);
    const cursor = app.cursor.get() ?? (step ? findStep(run, step, ended) : null);
    if (step && cursor === null && !ended) return;
    finish();
    app.cursor.set(cursor);
  }
}
