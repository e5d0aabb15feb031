import { bagValue } from "../bags/message";
import { setText } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { Progress } from "../state/fold";
import { accountOf, topLabel } from "./account";

/** A clique's shape in a figure, and the text that shows its value. */
export interface CliqueMark {
  shape: SVGElement;
  value: SVGTextElement;
}

/** Shows each clique as waiting, solving, or solved with its value. `marks` has holes for cliques not drawn, and
 * `whole` is the result with all of its cliques. */
export function showProgress(
  marks: { shape: SVGElement; value?: SVGTextElement }[],
  progress: Progress,
  whole = progress.result,
  maximize = false,
): void {
  const { cliques, step, result } = progress;
  const account = accountOf(whole);
  marks.forEach(({ shape, value }, index) => {
    const { phase: reached = "waiting", solution, passed } = cliques[index] ?? {};
    // A clique that was left to its bags has no steps of its own.
    const phase = result?.bags ? "solved" : reached;
    if (shape.dataset.phase !== phase) shape.dataset.phase = phase;
    shape.classList.toggle("is-current", !result && step?.clique === index);
    const blamed = passed ? Boolean(passed.gap) : result?.blame === index;
    shape.classList.toggle("is-blamed", blamed);
    const eta = result?.cliques?.[index]?.eta ?? solution?.eta;
    const top = result?.cliques?.[index]?.separator === 1;
    const text = account && top ? topLabel(account, eta) : `${blamed ? "DNN " : ""}${formatValue(eta, 4)}`;
    if (value) setText(value, passed ? bagValue(passed, maximize) : solution ? text : "");
  });
}
