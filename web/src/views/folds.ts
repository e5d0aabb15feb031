import "./folds.css";
import type { Fold, Outline } from "../layout/outline";
import { setText, svg } from "../lib/dom";
import { formatValue, plural } from "../lib/format";
import type { App } from "../state/app";
import type { Progress } from "../state/fold";
import { type CliqueMark, showProgress } from "./marks";

/** A stack of cards, centred on the origin, with the fold's count and a place for its value. */
export function drawFold({ count }: Fold, index: number, width: number, noun: string): CliqueMark {
  const box = { x: -width / 2, y: -24, width, height: 48, rx: 14 };
  const value = svg("text", { class: "fold-value", y: 11 });
  const name = plural(count, noun);
  const shape = svg("g", { class: "fold", "data-fold": index, "data-count": count }, [
    svg("title", {}, [`Open ${name}`]),
    svg("rect", { ...box, transform: "translate(4,4)" }),
    svg("rect", box),
    svg("text", { y: -8 }, [name]),
    value,
  ]);
  return { shape, value };
}

export function openOnClick(app: App, layer: SVGGElement, outline: () => Outline | null): void {
  layer.addEventListener("click", ({ target }) => {
    const index = (target as Element).closest("[data-fold]")?.getAttribute("data-fold");
    const fold = index ? outline()?.folds[Number(index)] : undefined;
    if (fold) app.folding.open(fold.tops);
  });
}

/** What a fold passes up: its tops share a separator, so their values add. Infinite ones do not. */
function foldValue({ tops }: Fold, { cliques }: Progress): string {
  const etas = tops.map((top) => cliques[top]?.solution?.eta);
  if (etas.every((eta) => typeof eta === "number"))
    return formatValue(
      etas.reduce((sum, eta) => sum + eta, 0),
      4,
    );
  return etas.length === 1 && etas[0] ? formatValue(etas[0], 4) : "";
}

/** Shows progress on the marks of an outline's cliques and folds. */
export function showOutlineProgress(
  marks: CliqueMark[],
  { shown, folds, structure }: Outline,
  progress: Progress,
): void {
  const indexes = shown.filter((index) => index >= 0);
  const { step, result } = progress;
  showProgress(
    marks.filter((_, i) => !folds[i]),
    {
      ...progress,
      cliques: indexes.flatMap((index) => progress.cliques[index] ?? []),
      step: step && { ...step, clique: indexes.indexOf(step.clique) },
      result: result && {
        ...result,
        blame: indexes.indexOf(result.blame ?? -1),
        cliques: indexes.flatMap((index) => result.cliques?.[index] ?? []),
      },
    },
    result,
    structure.maximize,
  );
  for (const [i, { value }] of marks.entries()) if (folds[i]) setText(value, foldValue(folds[i], progress));
}
