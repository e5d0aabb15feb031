// Data on a clique of five or more nodes whose DNN value is below its CPP value.
import { page, request, sourceOf } from "../api";
import { byId, html } from "../lib/dom";
import type { App } from "../state/app";
import { matrixTable, note, section, written } from "./panels";
import type { Gap } from "./protocol";
import { offer, type Scene, say, showDetails } from "./scene";

/** The option that names the clique, so that a link shows the gap again. */
const KEY = "completion.gap";
const LONGEST_KEPT = 1000;

export function createGaps(app: App) {
  let last: Gap | null | undefined;

  /** A link or a draft has only the clique. Its gap is shown if making it again gives the very same text. */
  async function find(scene: Scene): Promise<Gap | null> {
    const kept = app.options.get()[KEY];
    if (last === undefined && typeof kept === "string") {
      const remake = async () => scene.ask<Gap>("counterexample/gap", { nodes: JSON.parse(kept) });
      const remade = await remake().catch(() => null);
      last ??= remade;
    }
    const gap = last?.text.trimEnd() === scene.source.text.trimEnd() ? last : null;
    if (scene.live) remember(gap);
    return gap;
  }

  function remember(gap: Gap | null): void {
    const { [KEY]: kept, ...others } = app.options.get();
    const nodes = gap ? JSON.stringify(gap.nodes) : undefined;
    if (nodes !== kept) app.options.set(nodes && nodes.length <= LONGEST_KEPT ? { ...others, [KEY]: nodes } : others);
  }

  /** Replaces the text, as one step of Undo. */
  async function open(nodes: string[]): Promise<void> {
    const doc = app.doc.get();
    if (!doc) return;
    const gap = await request<Gap>("/api/counterexample/gap", { json: { ...sourceOf(doc), nodes } });
    if (app.doc.get() !== doc) throw new Error("The problem changed meanwhile, so no gap was opened.");
    last = gap;
    if (gap.text !== doc.text) app.doc.set({ filename: gap.filename, text: gap.text, origin: "sketch" });
    app.options.set({ ...app.options.get(), completion: "counterexample" });
  }

  return { find, open };
}

export function showGap(scene: Scene, { nodes, copositive, matrix, product, point, reasons, notes }: Gap): void {
  scene.clear();
  say(
    `On this clique a DNN matrix costs ${written(product)}, and no completely positive one costs less than 0.`,
    "bad",
  );
  if (!page.embed && byId("sketch-undo").ariaDisabled !== "true") offer({ Undo: () => byId("sketch-undo").click() });
  const argument = reasons.map((text) => html("li", {}, [text]));
  showDetails([
    section("The copositive matrix M", [
      matrixTable("The copositive matrix M", nodes, copositive, nodes),
      note("The clique's objective. ⟨M, X⟩ ≥ 0 for every completely positive X."),
    ]),
    section("A DNN matrix X beyond it", [
      matrixTable("The DNN matrix X", nodes, matrix, nodes),
      note(`It is feasible, and ⟨M, X⟩ = ${written(product)}.`),
    ]),
    section("The argument", [html("ol", {}, argument), ...(notes ?? []).map(note)]),
    section("A point that costs 0", [matrixTable("The point x", ["x"], [point], nodes)]),
  ]);
}
