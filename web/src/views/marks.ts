import { setText } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { Progress } from "../state/fold";

/** A clique's shape in a figure, and the text that shows its value. */
export interface CliqueMark {
  shape: SVGElement;
  value: SVGTextElement;
}

/** Shows each clique as waiting, solving, or solved with its value. */
export function showProgress(marks: CliqueMark[], { cliques, step, result }: Progress): void {
  for (const [index, { shape, value }] of marks.entries()) {
    const { phase = "waiting", solution } = cliques[index] ?? {};
    if (shape.dataset.phase !== phase) shape.dataset.phase = phase;
    shape.classList.toggle("is-current", !result && step?.clique === index);
    setText(value, solution ? formatValue(solution.eta, 4) : "");
  }
}
