import "./pose.css";
import { asUpload, request } from "../api";
import { byId, setText } from "../lib/dom";
import type { App, Doc } from "../state/app";
import { signal, watch } from "../state/store";
import { showPane } from "./panes";

const SETS = ["simplex", "box", "binary"];

/** Asks what to solve when the text is only a graph or a matrix. A graph opens as a sketch unasked. */
export function mountPose(app: App): void {
  const panel = byId("pose");
  const problems = panel.querySelectorAll<HTMLElement>("[data-problem]");
  const senses = panel.querySelectorAll<HTMLElement>("[data-sense]");
  /** What the server offered for this text. A link brings only the choice that was made. */
  const offered = signal<string[]>([]);

  function pose(doc: Doc, problem: string | undefined, maximize: boolean | undefined, origin = "pose"): void {
    const sensed = !problem || SETS.includes(problem);
    const posed = { ...doc, problem, maximize: (sensed && maximize) || undefined, origin };
    app.doc.set(posed);
    if (problem === "sketch") void placeNodes(app, posed);
  }

  app.doc.subscribe(() => {
    const doc = app.doc.get();
    if (!doc?.problem && doc?.origin !== "pose") offered.set([]);
  });
  // The session finishes with a message before the document may change under it.
  app.attempt.subscribe(() =>
    queueMicrotask(() => {
      const [doc, { error, format }] = [app.doc.get(), app.attempt.get()];
      if (!doc) return;
      if (error?.choices) offered.set(error.choices);
      if (error?.choices && !error.choices.includes("simplex")) pose(doc, "sketch", false, "default-pose");
      else if (format === "qop" && doc.problem) pose(doc, undefined, false, "default-pose");
    }),
  );

  for (const button of [...problems, ...senses]) {
    button.addEventListener("click", () => {
      const [doc, { problem, sense }] = [app.doc.get(), button.dataset];
      if (!doc || button.ariaPressed === "true") return;
      if (problem) pose(doc, problem, doc.maximize);
      else
        pose(
          doc,
          SETS.find((set) => set === doc.problem),
          sense === "max",
        );
    });
  }

  watch([app.doc, offered], (doc, choices) => {
    const known = doc?.problem ? [...choices, doc.problem] : choices;
    const matrix = known.some((choice) => SETS.includes(choice));
    const asked = !panel.hidden;
    panel.hidden = known.length === 0;
    panel.classList.toggle("is-asking", !doc?.problem);
    byId("pose-matrix").hidden = !matrix;
    byId("pose-graph").hidden = known.every((choice) => SETS.includes(choice));
    const alone =
      doc?.problem === "sketch"
        ? "A graph, with stand-in costs. Fill it with data, or pose a problem on it"
        : doc?.problem
          ? "A graph, and the problem posed on it"
          : "A graph. Sketch it, or pose a problem on it";
    setText(byId("pose-graph-title"), matrix ? "Or read it as a graph" : alone);
    for (const button of problems) button.ariaPressed = String(button.dataset.problem === doc?.problem);
    const sense = doc?.problem && !SETS.includes(doc.problem) ? "" : doc?.maximize ? "max" : "min";
    for (const button of senses) button.ariaPressed = String(button.dataset.sense === sense);
    if (!asked && !panel.hidden && !doc?.problem && matrix) showPane("problem");
  });
}

/** Pins the nodes where the file has them. If that fails the automatic layout stays, and the solve reports the cause. */
async function placeNodes(app: App, doc: Doc): Promise<void> {
  type Drawn = { positions: Record<string, [number, number]> };
  const drawn = await request<Drawn>(...asUpload("/api/sketch/graph", doc)).catch(() => null);
  if (!drawn || app.doc.get() !== doc) return;
  app.pinned.set(new Map(Object.entries(drawn.positions).map(([label, [x, y]]) => [label, { x, y }])));
}
