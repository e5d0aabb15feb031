// A live figure: an example that the server solves again whenever its slider moves.
import { describeFault, route, storeInstance, streamSolve } from "../api";
import { messageOfBag, upSentence } from "../bags/message";
import { storyOf } from "../bags/story";
import { drawStill } from "../drawing/structure";
import { fill, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import type { SolveEvent, Source } from "../protocol";
import { fold } from "../state/fold";
import { showProgress } from "../views/marks";
import { type Example, fetchExamples } from "./examples";
import { panels } from "./panels";

/** The events at which the step buttons stop. */
const STOPS = new Set(["structure", "value_passed_up", "solution_passed_down", "bag_passed_up", "result"]);

function part<E extends HTMLElement>(figure: HTMLElement, selector: string): E {
  const element = figure.querySelector<E>(selector);
  if (!element) throw new Error(`The figure has no ${selector}.`);
  return element;
}

const say = (figure: HTMLElement, text: string) => setText(part(figure, ".live-status"), text);

/** Runs a task, and tells its failure in the figure. */
async function attempt(figure: HTMLElement, task: () => Promise<void>): Promise<void> {
  try {
    await task();
    figure.dataset.state = "done";
  } catch (error) {
    figure.dataset.state = "failed";
    say(figure, messageOf(error));
  }
}

export function startFigure(figure: HTMLElement): Promise<void> {
  return attempt(figure, async () => {
    const example = (await fetchExamples()).find(({ slug }) => slug === figure.dataset.example);
    if (!example) throw new Error("This server does not have the figure's example.");
    const events = await solve(example);
    if (figure.dataset.term) {
      show(figure, events, events.length);
      addSlider(figure, example, figure.dataset.term);
    } else if (figure.dataset.show === "curves") addSteps(figure, bagEvents(events));
    else addSteps(figure, events);
  });
}

/** The story of the bags, which the page's other figures leave out. */
function bagEvents(events: SolveEvent[]): SolveEvent[] {
  const [first] = events;
  return first?.type === "structure" ? storyOf({ structure: first.structure, events }, true).events : [];
}

function solve(source: Source): Promise<SolveEvent[]> {
  const events: SolveEvent[] = [];
  return new Promise((resolve, reject) => {
    streamSolve(
      source,
      (message) => {
        if (message.type === "error") reject(new Error(describeFault(message.error)));
        else if (message.type !== "read" && message.type !== "batch" && message.type !== "queued") events.push(message);
        if (message.type === "result") resolve(events);
      },
      () => reject(new Error("The connection to the server was lost.")),
    );
  });
}

/** Shows the run after `count` events. */
function show(figure: HTMLElement, events: SolveEvent[], count: number): void {
  const [first] = events;
  if (first?.type !== "structure") return;
  const kind = figure.dataset.show ?? "";
  const progress = fold(events, count);
  const { picture, marks } = drawStill(first.structure);
  if (["steps", "rules", "curves"].includes(kind)) showProgress(marks, progress);
  fill(part(figure, ".live-graph"), [picture]);
  fill(part(figure, ".live-panel"), panels[kind]?.(first.structure, progress) ?? []);
  const { step, result } = progress;
  const told =
    step?.type === "bag_passed_up" ? upSentence(messageOfBag(first.structure, step.bag), step.text) : step?.text;
  say(figure, (kind === "graph" ? first.text : (result?.message ?? told)) ?? "");
}

function addSteps(figure: HTMLElement, events: SolveEvent[]): void {
  // A figure of curves opens at its first curve.
  const skipped = Number(figure.dataset.show === "curves");
  const stops = events.flatMap(({ type }, index) => (STOPS.has(type) ? [index + 1] : [])).slice(skipped);
  const back = part<HTMLButtonElement>(figure, '[data-step="-1"]');
  const next = part<HTMLButtonElement>(figure, '[data-step="1"]');
  let at = 0;
  function go(to: number): void {
    at = Math.max(0, to) % stops.length;
    back.setAttribute("aria-disabled", String(at === 0));
    setText(next, at === stops.length - 1 ? "Start again" : "Next step");
    show(figure, events, stops[at] ?? 0);
  }
  back.addEventListener("click", () => go(at - 1));
  next.addEventListener("click", () => go(at + 1));
  back.disabled = next.disabled = false;
  go(0);
}

function addSlider(figure: HTMLElement, example: Example, term: string): void {
  const slider = part<HTMLInputElement>(figure, "input");
  const readout = part(figure, ".live-value");
  const original = String(Number.parseFloat(term));
  // The comments describe the original numbers, so a changed problem goes without them.
  const source = (): Source => ({
    filename: example.filename,
    text: example.text
      .replace(/^ *#.*\n/gm, "")
      .replace(term, slider.value + term.slice(original.length))
      .trimStart(),
  });

  // One solve runs at a time, and the next takes the slider's latest place.
  let busy = false;
  async function follow(): Promise<void> {
    for (let shown = ""; shown !== slider.value; ) {
      shown = slider.value;
      const events = await solve(source());
      show(figure, events, events.length);
    }
  }
  slider.addEventListener("input", async () => {
    setText(readout, slider.value);
    if (busy) return;
    busy = true;
    figure.dataset.state = "solving";
    await attempt(figure, follow);
    busy = false;
  });

  part(figure, "figcaption a").addEventListener("click", (event) => {
    if (slider.value === original) return;
    event.preventDefault();
    storeInstance(source()).then(
      ({ id }) => location.assign(route(`/i/${id}`)),
      (error) => say(figure, messageOf(error)),
    );
  });
  slider.value = original;
  slider.disabled = false;
  setText(readout, original);
}
