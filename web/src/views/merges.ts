import "./merges.css";
import { nodeLabel } from "../lib/cliques";
import { byId, fill, html } from "../lib/dom";
import type { Source } from "../protocol";
import { followEdges } from "../sketch/recent";
import type { App } from "../state/app";
import { derived, signal, watch } from "../state/store";
import { ask, createEdits, type Edit } from "./inspector-edits";

interface Merge {
  text: string;
  line: number;
  nodes: string[];
  remedy: Edit;
}

/** A slider or the typing is analysed only when it rests, and so never competes with a solve. */
const REST_MS = 200;

/** Says under the editor which term or constraint merged cliques. */
export function mountMerges(app: App): void {
  const host = byId("merges");
  const found = signal<{ source: Source; merges: Merge[] } | null>(null);
  const pointed = signal<Merge | null>(null);
  const edits = createEdits(
    app,
    (text, failed) => failed && host.append(html("p", { class: "message error" }, [text])),
  );

  const recent = followEdges(app);
  let timer = 0;
  watch([derived([app.run], (run) => run?.source)], (source) => {
    clearTimeout(timer);
    if (!source) return;
    const analyse = async () => {
      const reply = await ask<{ merges: Merge[] }>("analyse", source, { recent: recent() }).catch(() => null);
      if (app.run.get()?.source === source) found.set({ source, merges: reply?.merges ?? [] });
    };
    timer = setTimeout(analyse, ["slider", "typing"].includes(app.doc.get()?.origin ?? "") ? REST_MS : 0);
  });

  function card(merge: Merge): HTMLElement {
    const remove = html("button", { type: "button", class: "button" }, ["Remove it"]);
    remove.addEventListener("click", () => edits.send({ edit: merge.remedy, origin: "inspector" }));
    const title = merge.line ? `Line ${merge.line} merges cliques` : "Cliques were merged";
    const element = html("div", { class: "merge" }, [html("strong", {}, [title]), remove, html("p", {}, [merge.text])]);
    for (const type of ["pointerenter", "focusin", "click"]) element.addEventListener(type, () => pointed.set(merge));
    for (const type of ["pointerleave", "focusout"]) element.addEventListener(type, () => pointed.set(null));
    return element;
  }

  let shown = "[]";
  watch([found], (now) => {
    if (!now) return;
    edits.shows(now.source);
    if (JSON.stringify(now.merges) === shown) return;
    shown = JSON.stringify(now.merges);
    pointed.set(null);
    fill(host, now.merges.map(card));
  });
  watch([found, app.doc, app.attempt], (now, doc, { phase }) => {
    host.inert = now?.source !== doc;
    host.hidden = host.inert && phase === "failed";
  });
  markPointed(app, pointed);
}

function markPointed(app: App, pointed: ReturnType<typeof signal<Merge | null>>): void {
  pointed.subscribe(() => {
    const structure = app.structure.get();
    const labels = new Set(pointed.get()?.nodes);
    for (const node of document.querySelectorAll<SVGElement>("#graph [data-node]")) {
      node.classList.toggle(
        "is-merged",
        structure !== null && labels.has(nodeLabel(structure, Number(node.dataset.node))),
      );
    }
    void import("./merges-line").then(({ markLine }) => markLine(byId("editor"), pointed.get()?.line ?? 0));
  });
}
