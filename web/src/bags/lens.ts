// Which of a run's two stories is shown. The choice is the option `lens`, so links keep it.
import type { Structure } from "../protocol";
import type { App } from "../state/app";
import { prefersBags } from "./structure";

/** "drawn" holds the lifted graph for a sketch that has the constant in it, until the text is typed in. */
type Lens = "own" | "lifted" | "drawn";

/** These views show the paper's matrix, which has the constant and the slacks. */
const LIFTED_VIEWS = ["pattern", "completion"];

export function showsBags(structure: Structure | undefined, lens: unknown, view: string): boolean {
  if (!structure?.bags?.length || LIFTED_VIEWS.includes(view)) return false;
  return lens === undefined ? prefersBags(structure) : lens === "own";
}

/** Without a lens, the problem decides. */
export function chooseLens(app: App, lens: Lens | undefined): void {
  const { lens: before, ...others } = app.options.get();
  if (lens !== before) app.options.set(lens ? { ...others, lens } : others);
}
