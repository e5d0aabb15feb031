import { defaultKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import { LONGEST_EDITED } from "../lib/files";
import { difference } from "../lib/text";
import type { Fault } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { algebra, markNames } from "./algebra";
import { theme } from "./theme";

/** Marks a change that came from the store, and so need not go back to it. */
const fromStore = Annotation.define<true>();

/** Left to itself, Chromium gives text typed over a selection a style attribute, which a strict policy refuses. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.readOnly || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

/** Without the bindings of Alt and a character: AltGr and Option type with those, as in the German "\". */
const KEYS = defaultKeymap.filter(({ key = "" }) => !/Alt-(Shift-)?.$/.test(key));

const PREVIEW_LENGTH = 50_000;
const isLong = (text: string) => text.length > LONGEST_EDITED;
const visible = (text: string) => (isLong(text) ? `${text.slice(0, PREVIEW_LENGTH)}…` : text).replace(/\r\n?/g, "\n");
/** An edit of a long text's start would lose the rest. */
const lockIfLong = (text: string) => EditorState.readOnly.of(isLong(text));

export interface Editor {
  /** Puts the cursor at a fault. */
  reveal(fault: Fault): void;
}

/** CodeMirror lives in a shadow root, where it styles itself without an inline style element. */
export function createEditor(app: App, host: HTMLElement): Editor {
  const root = host.attachShadow({ mode: "open" });
  const names = new Compartment();
  const lock = new Compartment();
  const offers = new Compartment();
  let shown = app.doc.get()?.text ?? "";

  function edited(update: ViewUpdate): void {
    if (!update.docChanged || update.transactions.some((change) => change.annotation(fromStore))) return;
    shown = update.state.doc.toString();
    // A text that is wholly new may be in another format than the file's name says.
    const replaced = update.changes.touchesRange(1, update.startState.doc.length - 1) === "cover" || !shown;
    app.doc.set({ filename: "", ...(!replaced && app.doc.get()), text: shown, origin: "typing" });
  }

  const view = new EditorView({
    root,
    parent: root,
    doc: visible(shown),
    extensions: [
      lineNumbers(),
      bracketMatching(),
      keymap.of(KEYS),
      placeholder("minimize  x^2 - 3 x*y\nsubject to\n  x + y = 1"),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The problem", tabindex: "0" }),
      EditorView.updateListener.of(edited),
      typeOverSelection,
      algebra,
      names.of([]),
      offers.of([]),
      lock.of(lockIfLong(shown)),
      theme,
    ],
  });

  // Completion is loaded for those who write. If it fails to load, the editor works without it.
  const loadCompletion = async () =>
    view.dispatch({ effects: offers.reconfigure((await import("./complete")).completion()) });
  view.contentDOM.addEventListener("focus", () => loadCompletion().catch(() => {}), { once: true });

  // The editor has no history of its own: Undo, like a sketch or a slider, sets the document.
  app.doc.subscribe(() => {
    const text = app.doc.get()?.text ?? "";
    if (text === shown) return;
    shown = text;
    const changes = difference(view.state.doc.toString(), visible(text));
    const follow = view.hasFocus && app.doc.get()?.origin === "history";
    view.dispatch({
      changes,
      effects: lock.reconfigure(lockIfLong(text)),
      annotations: fromStore.of(true),
      ...(follow && { selection: { anchor: changes.from + changes.insert.length }, scrollIntoView: true }),
    });
  });

  watch([app.attempt], ({ error, warnings }) => {
    const inView = ({ line = 0 }: Fault) => !view.state.readOnly || line <= view.state.doc.lines;
    const diagnostics = [
      ...diagnose(view.state.doc, error && inView(error) ? [error] : [], "error"),
      ...diagnose(view.state.doc, warnings.filter(inView), "warning"),
    ];
    view.dispatch(setDiagnostics(view.state, diagnostics));
  });

  watch([app.hover, app.selection, app.structure], (hover, selection, structure) => {
    const index = hover ?? selection ?? -1;
    const nodes = structure?.cliques[index]?.nodes.filter((node) => node !== 1) ?? [];
    const labels = new Set(nodes.map((node) => structure?.nodes[node - 1]?.label ?? ""));
    host.className = `editor ${app.colours.get()[index] ?? ""}`;
    view.dispatch({ effects: names.reconfigure(labels.size ? markNames(labels) : []) });
  });

  return {
    reveal(fault) {
      view.dispatch({ selection: { anchor: locate(view.state.doc, fault).from }, scrollIntoView: true });
      view.focus();
    },
  };
}

function diagnose(doc: Text, faults: Fault[], severity: Diagnostic["severity"]): Diagnostic[] {
  return faults
    .filter(({ line }) => line)
    .map((fault) => ({ ...locate(doc, fault), severity, message: fault.message }));
}

/** The word at a fault's column, or its whole line. Columns count characters, not UTF-16 units. */
function locate(doc: Text, { line = 1, column }: Fault): { from: number; to: number } {
  const { from, to, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  if (!column) return { from, to };
  let offset = 0;
  for (let i = 1; i < column && offset < text.length; i++) offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  const word = /^(?:[\p{L}\p{N}_.]+|.)/u.exec(text.slice(offset, offset + 80))?.[0] ?? "";
  return { from: from + offset, to: from + offset + word.length };
}
