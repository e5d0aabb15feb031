// The buttons, their single keys, and the line that says what a tool does.
import { byId, setText } from "../lib/dom";
import { inEditor, isTyping } from "../lib/keys";
import type { App } from "../state/app";
import { watch } from "../state/store";
import type { SketchNode } from "./scene";
import type { Sketch, Tool } from "./sketch";

const NOTE_MS = 8000;
const HINTS: Record<Tool, string> = {
  move: "",
  draw: "Tap for a node. Drag from a node for an edge.",
  lasso: "Draw a loop around nodes to make them a clique.",
  attach: "Drag out from a node: the farther, the larger the clique.",
  erase: "Tap a node or an edge to delete it.",
};

export function mountToolbar(app: App, sketch: Sketch, element: SVGSVGElement, rename: (node: SketchNode) => void) {
  const [bar, stage] = [byId("sketch"), byId("stage")];
  const tools = bar.querySelectorAll<HTMLElement>("[data-tool]");
  const onNode = (act: (node: SketchNode) => void) => () => {
    const node = sketch.find(sketch.current.get());
    if (node) act(node);
  };
  const actions = {
    new: sketch.blank,
    undo: sketch.undo,
    redo: sketch.redo,
    tidy: sketch.tidy,
    rename: onNode(rename),
    delete: onNode(sketch.remove),
    help: () => byId<HTMLDialogElement>("sketch-sheet").showModal(),
  };
  for (const [name, act] of Object.entries(actions)) byId(`sketch-${name}`).addEventListener("click", act);
  for (const button of tools) button.addEventListener("click", () => sketch.tool.set(button.dataset.tool as Tool));
  element.parentElement?.append(byId("sketch-history"), byId("sketch-note"));
  sketch.tool.subscribe(() => stage.classList.add("is-sketching"));

  watch([app.view], (view) => {
    bar.hidden = view !== "graph";
  });
  watch([sketch.tool], (tool) => {
    for (const button of tools) button.setAttribute("aria-pressed", String(button.dataset.tool === tool));
    element.dataset.tool = tool;
    setText(byId("sketch-hint"), HINTS[tool]);
  });
  watch([sketch.current, sketch.scene], (label) => {
    byId("sketch-node").hidden = !sketch.find(label) || label === "1";
  });
  watch([sketch.history.depth], ({ past, future }) => {
    byId("sketch-undo").setAttribute("aria-disabled", String(!past));
    byId("sketch-redo").setAttribute("aria-disabled", String(!future));
  });
  showMessages(sketch);

  addEventListener("keydown", (event) => {
    const target = event.target as Element;
    if (event.defaultPrevented || event.altKey || (isTyping(event) && !inEditor(event))) return;
    const key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) sketch.redo();
      else sketch.undo();
    } else if (!bar.hidden && !isTyping(event) && (target === document.body || stage.contains(target))) {
      const buttons = stage.querySelectorAll<HTMLElement>("[data-sketch-key]");
      [...buttons].find((button) => button.dataset.sketchKey?.toLowerCase() === key)?.click();
    }
  });
}

function showMessages(sketch: Sketch): void {
  const note = byId("sketch-note");
  let timer = 0;
  sketch.message.subscribe(() => {
    const { text, quiet } = sketch.message.get();
    note.textContent = text;
    note.classList.toggle("visually-hidden", quiet);
    clearTimeout(timer);
    timer = setTimeout(() => note.classList.add("visually-hidden"), NOTE_MS + 30 * text.length);
  });
}
