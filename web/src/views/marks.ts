import { setText } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { Solution } from "../protocol";
import type { Progress } from "../state/fold";

/** A clique's shape in a figure, and the text that shows its value. */
export interface CliqueMark {
  shape: SVGElement;
  value: SVGTextElement;
}

type Marks = readonly ({ shape: SVGElement; value?: SVGTextElement } | undefined)[];

/** Up to this many marks, all are looked at every time. */
const FEW = 500;

/** What each set of marks shows. The first clique's solution tells one run from the next. */
const shown = new WeakMap<Marks, { solved: number; current: number; first?: Solution }>();

/** Shows each clique as waiting, solving, or solved with its value. A clique that is not drawn has no mark. */
export function showProgress(marks: Marks, { cliques, solved, step, result }: Progress): void {
  const current = result ? -1 : (step?.clique ?? -1);
  const show = (index: number) => {
    const mark = marks[index];
    if (!mark) return;
    const { phase = "waiting", solution } = cliques[index] ?? {};
    if (mark.shape.dataset.phase !== phase) mark.shape.dataset.phase = phase;
    mark.shape.classList.toggle("is-current", index === current);
    if (mark.value) setText(mark.value, solution ? formatValue(solution.eta, 4) : "");
  };
  const before = shown.get(marks);
  const first = cliques[0]?.solution;
  shown.set(marks, { solved, current, first });

  // Cliques are solved in order, so within a run only those between the two counts have changed.
  const sameRun = before && before.first === first && marks.length > FEW;
  const [from, to] = sameRun ? [Math.min(before.solved, solved), Math.max(before.solved, solved)] : [0, marks.length];
  for (let index = from; index <= to; index++) show(index);
  show(before?.current ?? -1);
  show(current);
}
