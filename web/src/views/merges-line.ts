// Marks a line of the editor. It is a chunk of its own, so that CodeMirror stays out of the first load.
import { Compartment, StateEffect } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const marked = new Compartment();
const decoration = Decoration.line({ class: "cm-culprit" });
const theme = EditorView.baseTheme({
  ".cm-line.cm-culprit": { background: "color-mix(in srgb, var(--caution) 18%, transparent)" },
});

/** Marks a line and scrolls the editor, but never the page, to it. Line 0 clears the mark. */
export function markLine(host: HTMLElement, line: number): void {
  const element = host.shadowRoot?.querySelector<HTMLElement>(".cm-editor");
  const view = element && EditorView.findFromDOM(element);
  if (!view) return;
  if (!marked.get(view.state)) view.dispatch({ effects: StateEffect.appendConfig.of([marked.of([]), theme]) });
  if (line < 1 || line > view.state.doc.lines) {
    view.dispatch({ effects: marked.reconfigure([]) });
    return;
  }
  const { from } = view.state.doc.line(line);
  view.dispatch({ effects: marked.reconfigure(EditorView.decorations.of(Decoration.set(decoration.range(from)))) });
  const { top, bottom } = view.lineBlockAt(from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 2;
}
