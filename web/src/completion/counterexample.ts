// A partial matrix with no completion, on a graph that is not block-clique.
import { html } from "../lib/dom";
import { type Cell, WHOLE } from "./grid";
import { keep } from "./kept";
import { edgesOf } from "./own";
import { matrixTable, note, section, written } from "./panels";
import type { Counterexample } from "./protocol";
import { offer, pairKey, type Scene, say, showDetails, tell } from "./scene";

const MOST_FACTORS = 12;
const MOST_LISTED = 20;

export async function showCounterexample(scene: Scene): Promise<void> {
  const found = await scene.ask<Counterexample | { status: "none"; message: string }>("counterexample/graph");
  if (!scene.live) return;
  scene.clear();
  if (found.status === "none") {
    say(found.message);
    showDetails([
      note(
        "In the graph, draw a ring of four nodes to see a completion fail, or select a clique of five or more nodes to open a gap.",
      ),
    ]);
    return;
  }
  const { app, label } = scene;
  const { witness, entries, forced, reasons } = found;
  const given = new Map(entries.map(({ i, j, value }) => [pairKey(i, j), written(value)]));
  const forcedKey = pairKey(forced.i, forced.j);
  const edges = edgesOf(entries);
  const inWitness = new Set(witness);
  const values = edges
    .filter(([i, j]) => inWitness.has(i) && inWitness.has(j) && pairKey(i, j) !== forcedKey)
    .map(([i, j]) => ({ i, j, text: given.get(pairKey(i, j)) ?? "" }));
  const clash = given.has(forcedKey)
    ? `${given.get(forcedKey)} ≠ ${written(forced.value)}`
    : `${written(forced.value)} < 0`;
  let marked = new Set<number>();

  function cell(i: number, j: number): Cell {
    const text = given.get(pairKey(i, j));
    if (pairKey(i, j) === forcedKey) {
      const title = `Every PSD completion needs ${written(forced.value)} here`;
      return { text: text ?? `${written(forced.value)} ?`, classes: "is-wrong", title };
    }
    if (text === undefined) return { text: "?", classes: "is-open" };
    return { text, classes: `is-given ${scene.colourOf(i, j)}${marked.has(i) && marked.has(j) ? " is-used" : ""}` };
  }

  function show(stop: number): void {
    const reason = reasons[stop];
    marked = new Set(reason?.nodes);
    tell(reason?.text ?? "");
    scene.draw({
      focus: witness,
      edges,
      rings: [...marked],
      strong: reason?.edges ?? [],
      values: [{ ...forced, text: clash, wrong: true }, ...values],
    });
    scene.grid.paint();
  }

  function edit(): void {
    keep(app, entries, label);
    app.options.set({ ...app.options.get(), completion: "own" });
  }

  say(found.message, "bad");
  if (scene.order.length <= WHOLE) offer({ "Edit this matrix": edit });
  scene.grid.show({ order: [...new Set([...witness, ...scene.order])], label, cell });
  const stops = [...reasons.keys()];
  scene.player.load({ stops: () => stops, name: (stop) => `${stop + 1} of ${stops.length}`, show });
  const argument = reasons.map(({ text }) => html("li", {}, [text]));
  showDetails([
    reasons.length <= MOST_LISTED && section("The argument", [html("ol", {}, argument)]),
    cliqueFactors(found, label),
  ]);
}

/** The proof that each clique is completely positive; those of the witness come first. */
function cliqueFactors({ cliques, cliquesOmitted, witness }: Counterexample, label: (node: number) => string) {
  const inWitness = new Set(witness);
  const shared = (nodes: number[]) => nodes.filter((node) => inWitness.has(node)).length;
  const sorted = (cliques ?? []).toSorted((a, b) => shared(b.nodes) - shared(a.nodes));
  const tables = sorted
    .slice(0, MOST_FACTORS)
    .map(({ nodes, factor }) => matrixTable(`B of ${nodes.map(label).join(", ")}`, nodes.map(label), factor));
  return section("Factors", [
    note("Each clique is BB′ with B ≥ 0, and so completely positive."),
    html("div", { class: "completion-factors" }, tables),
    (cliquesOmitted || sorted.length > MOST_FACTORS) && note("The graph has more cliques than are shown here."),
  ]);
}
