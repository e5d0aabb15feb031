// A partial matrix that the user types, on the graph of the sketch.
import { Refusal } from "../api";
import { byId, html } from "../lib/dom";
import { messageOf, withMinus } from "../lib/format";
import type { Edge, Fault } from "../protocol";
import { createFilling, type Filling } from "./filling";
import { type Cell, WHOLE } from "./grid";
import { keep, withKept } from "./kept";
import { matrixTable, note, section, written } from "./panels";
import type { Completion, Entry, Failure } from "./protocol";
import { offer, pairKey, type Scene, say, showDetails } from "./scene";

const TYPING_PAUSE_MS = 350;
const LONGEST_VALUE = 60;

export const edgesOf = (entries: Entry[]): Edge[] => entries.filter(({ i, j }) => i !== j).map(({ i, j }) => [i, j]);

/** A fault's line is the place of the entry at fault. */
const complete = (scene: Scene, entries: Entry[]): Promise<Completion | { error: Fault }> =>
  scene
    .ask<Completion>("completion/partial", { entries })
    .catch((error) => ({ error: error instanceof Refusal ? error.fault : { message: messageOf(error) } }));

export async function showOwn(scene: Scene): Promise<void> {
  const { app, order, label } = scene;
  if (order.length > WHOLE) {
    scene.clear();
    return say(`A matrix can be typed on a graph of up to ${WHOLE} nodes, and this one has ${order.length}.`);
  }
  const example = async (seed: number) =>
    (await scene.ask<{ entries: Entry[] }>("completion/example", { seed })).entries;
  const entries = withKept(app, await example(1), label);
  if (!scene.live) return;
  scene.clear();
  const edges = edgesOf(entries);
  const byPair = new Map(entries.map((entry) => [pairKey(entry.i, entry.j), entry]));
  const fields = new Map<Entry, HTMLInputElement>();
  let filling: Filling | undefined;
  let failure: Failure | undefined;
  let [timer, latest, seed] = [0, 0, 1];
  let isKept = true;

  function field(i: number, j: number): HTMLElement | undefined {
    const entry = byPair.get(pairKey(i, j));
    if (!entry || order.indexOf(i) > order.indexOf(j)) return;
    const input = html("input", {
      type: "text",
      "aria-label": `Entry ${label(i)}, ${label(j)}`,
      maxlength: LONGEST_VALUE,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
    });
    input.value = entry.value;
    input.addEventListener("focus", () => input.select());
    input.addEventListener("keydown", (event) => moveFocus(event, [...fields.values()]));
    input.addEventListener("input", () => {
      entry.value = input.value;
      changed(TYPING_PAUSE_MS);
    });
    fields.set(entry, input);
    return input;
  }

  function cell(i: number, j: number): Cell {
    const entry = byPair.get(pairKey(i, j));
    if (!entry) return filling?.cell(i, j) ?? { text: "?", classes: "is-open" };
    const failing = failure?.nodes.includes(i) && failure.nodes.includes(j);
    const classes = filling?.cell(i, j).classes ?? `is-given ${scene.colourOf(i, j)}${failing ? " is-wrong" : ""}`;
    return { text: written(entry.value), title: entry.value, classes };
  }

  function changed(pause: number): void {
    isKept = keep(app, entries, label);
    clearTimeout(timer);
    latest++;
    byId("completion").ariaBusy = "true";
    timer = setTimeout(check, pause);
  }

  async function check(): Promise<void> {
    if (!scene.live) return;
    const mine = ++latest;
    const blank = entries.findIndex(({ value }) => !value.trim());
    const answer = blank < 0 ? await complete(scene, entries) : { error: { line: blank + 1, message: missing(blank) } };
    if (!scene.live || mine !== latest) return;
    byId("completion").ariaBusy = "false";
    const invalid = "error" in answer ? entries[(answer.error.line ?? 0) - 1] : undefined;
    for (const [entry, input] of fields) input.ariaInvalid = String(entry === invalid);
    const caveat = isKept ? "" : " This matrix is too long to be kept in a link or a draft.";
    [filling, failure] = [undefined, undefined];
    if ("error" in answer) say(answer.error.message, "bad");
    else if (answer.status === "completed") {
      say(answer.message + caveat, "good");
      filling = createFilling(scene, answer, edges, false);
      return filling.start();
    } else {
      failure = answer.failure;
      say(withMinus(answer.message) + caveat, failure ? "bad" : "plain");
    }
    scene.player.load(null);
    const nodes = failure?.nodes ?? [];
    scene.draw({ focus: nodes, edges, hulls: failure ? [{ nodes, classes: "is-wrong" }] : [] });
    showDetails(failure ? [explain(failure, label)] : []);
    scene.grid.paint();
  }

  function missing(index: number): string {
    const { i = 0, j = 0 } = entries[index] ?? {};
    return `The entry ${label(i)}, ${label(j)} needs a number, such as 2, 0.5 or 1/3.`;
  }

  async function another(): Promise<void> {
    const fresh = await example(++seed).catch((error) => void (scene.live && say(messageOf(error), "bad")));
    if (!fresh || !scene.live) return;
    for (const { i, j, value } of fresh) Object.assign(byPair.get(pairKey(i, j)) ?? {}, { value });
    for (const [entry, input] of fields) input.value = entry.value;
    changed(0);
  }

  offer({ "New example": another });
  scene.grid.show({ order, label, cell, field, picks: (i, j) => filling?.picks(i, j) });
  // The fields can be used while the first answer is on its way.
  void check();
}

/** Enter goes to the next field, and the up and down arrows stay in their column. */
function moveFocus(event: KeyboardEvent, fields: HTMLInputElement[]): void {
  const here = event.target as HTMLInputElement;
  const column = (input: HTMLElement) => input.closest("td")?.cellIndex;
  const line = event.key === "Enter" ? fields : fields.filter((input) => column(input) === column(here));
  const by = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by || event.isComposing) return;
  event.preventDefault();
  line[line.indexOf(here) + by]?.focus();
}

function explain({ nodes, text, vector, matrix }: Failure, label: (node: number) => string): HTMLElement {
  const labels = nodes.map(label);
  return section("Why not", [
    note(withMinus(text)),
    vector && matrixTable("The vector v", ["v"], [vector], labels),
    matrix && matrixTable("The matrix W", labels, matrix, labels),
  ]);
}
