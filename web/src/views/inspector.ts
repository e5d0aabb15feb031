import "./inspector.css";
import { cliqueName, nodeLabel } from "../lib/cliques";
import { byId, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import { isEscape } from "../lib/keys";
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { derived, signal, watch } from "../state/store";
import { ask, createEdits, type Edits } from "./inspector-edits";
import { createRows, type Inspection } from "./inspector-rows";

/** The nodes being edited. They outlive their clique if an edit of theirs breaks it up. */
interface Subject {
  labels: string[];
  name: string;
  colour: string;
}

/** The coefficients and constraints of the selected clique. */
export function mountInspector(app: App): void {
  const [panel, body, note] = [byId("inspector"), byId("inspector-body"), byId("inspector-note")];
  const draft = byId<HTMLInputElement>("inspector-new");
  const tell = (text: string, failed: boolean) => {
    setText(note, text);
    note.classList.toggle("is-error", failed);
  };
  const edits = createEdits(app, tell);
  const show = createRows(byId("inspector-rows"), edits);
  const subject = followSelection(app, edits);
  const dragging = watchDrag(body);
  const source = derived([app.run], (run) => run?.source);
  mountSheet(app, subject);

  watch([subject], (now) => {
    tell("", false);
    panel.className = `inspector ${now?.colour ?? ""}`;
    setText(byId("inspector-title"), now ? `${app.structure.get()?.ofBags ? "Bag" : "Clique"} ${now.name}` : "");
  });
  watch([source, subject, dragging], async (text, now, held) => {
    // Rows are never rebuilt under a finger, nor from a text that has been replaced.
    const current = () => text === app.doc.get() && now === subject.get() && !dragging.get() && !edits.busy();
    if (!text || !now || held || text !== app.doc.get()) return;
    try {
      const inspection = await ask<Inspection>("inspect", text, { nodes: now.labels });
      if (!current()) return;
      edits.shows(text);
      show(inspection);
      draft.placeholder = `${inspection.variables.slice(0, 2).join(" + ") || "x"} <= 1`;
    } catch (error) {
      if (current()) tell(messageOf(error), true);
    }
  });
  watch([app.doc, source], (doc, shown) => {
    body.inert = doc !== shown && !edits.made(doc ?? undefined);
  });

  byId("inspector-add").addEventListener("submit", (event) => {
    event.preventDefault();
    const edit = { op: "add_constraint", text: draft.value, nodes: subject.get()?.labels.filter(known(app)) };
    edits.send({ edit, origin: "inspector", done: () => Object.assign(draft, { value: "" }) });
  });
}

const known = (app: App) => (label: string) => app.structure.get()?.nodes.some((node) => node.label === label);

function followSelection(app: App, edits: Edits) {
  const subject = signal<Subject | null>(null);
  let before: Structure | null = null;
  watch([app.selection, app.structure], (index, structure) => {
    const reshaped = structure !== before;
    before = structure;
    if (reshaped && subject.get() && edits.made(app.run.get()?.source)) return;
    const nodes = structure?.cliques[index ?? -1]?.nodes;
    if (!structure || index === null || !nodes) return subject.set(null);
    const labels = nodes.map((node) => nodeLabel(structure, node));
    subject.set({ labels, name: cliqueName(structure, index), colour: app.colours.get()[index] ?? "" });
  });
  return subject;
}

function watchDrag(body: HTMLElement) {
  const dragging = signal(false);
  body.addEventListener("pointerdown", ({ target }) =>
    dragging.set(target instanceof HTMLInputElement && target.type === "range"),
  );
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => dragging.set(false));
  return dragging;
}

/** Shows the panel with its subject. On a phone it waits behind a button, and leaves the graph clear. */
function mountSheet(app: App, subject: ReturnType<typeof followSelection>): void {
  const [panel, opener, closer] = [byId("inspector"), byId("inspector-open"), byId("inspector-close")];
  const open = (shown: boolean) => panel.toggleAttribute("data-open", shown);
  const close = () => {
    app.selection.set(null);
    subject.set(null);
  };
  opener.addEventListener("click", () => {
    open(true);
    closer.focus();
  });
  closer.addEventListener("click", close);
  document.addEventListener("keydown", (event) => isEscape(event) && subject.set(null));
  watch([subject], (now) => {
    panel.hidden = opener.hidden = !now;
    if (!now) open(false);
  });
}
