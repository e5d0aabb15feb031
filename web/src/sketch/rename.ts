import { html } from "../lib/dom";
import type { SketchNode } from "./scene";
import type { Sketch } from "./sketch";

/** Opens a field on top of a node. Enter, or leaving the field, renames it; Escape does not. */
export function renameInPlace(sketch: Sketch, overlay: SVGGElement, node: SketchNode, refocus: () => void): void {
  const viewport = overlay.closest(".viewport");
  const matrix = overlay.getCTM();
  if (!viewport || !matrix || !sketch.removable(node)) return;
  const { x, y } = new DOMPoint(node.at.x, node.at.y).matrixTransform(matrix);
  const field = html("input", {
    class: "sketch-rename",
    "aria-label": `New name of ${node.label}`,
    value: node.label,
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: "false",
  });
  Object.assign(field.style, { left: `${x}px`, top: `${y}px` });
  field.addEventListener("keydown", ({ key, isComposing }) => {
    if (isComposing) return;
    if (key === "Escape") field.value = node.label;
    if (key === "Enter" || key === "Escape") refocus();
  });
  field.addEventListener("blur", () => {
    const name = field.value.trim();
    if (name && name !== node.label) sketch.rename(node, name);
    queueMicrotask(() => field.remove());
  });
  viewport.append(field);
  field.focus({ preventScroll: true });
  field.select();
}
