// The fractions of a result. They belong to a feasible point, so no wording here calls them optimal.
import { cliqueName } from "../lib/cliques";
import { type Child, html } from "../lib/dom";
import type { Exact, Result } from "../protocol";
import type { App } from "../state/app";
import { pagedList } from "./paged";

/** A fraction or a decimal from the server, with a true minus sign. */
export const fraction = (text: string): string => text.replaceAll("-", "−");

export const exactValue = ({ objective }: Exact): Child[] => [
  "Exactly feasible, with the value ",
  html("strong", {}, [fraction(objective)]),
  ".",
];

/** What each clique's subtree costs at its best point, from the root down. The list is built when it opens. */
export function exactCosts(app: App, { exact, maximize }: Result): Child {
  const structure = app.structure.get();
  const costs = [...(exact?.cliques?.entries() ?? [])].filter(([, cost]) => cost).reverse();
  if (!structure || costs.length < 2) return null;
  const colours = app.colours.get();
  const row = ([index, cost]: [number, string]) =>
    html("li", { class: colours[index] }, [
      html("span", {}, [cliqueName(structure, index)]),
      html("span", {}, [fraction(cost)]),
    ]);
  const sense = maximize ? ", in the negated objective" : "";
  const note = `What the best point found costs in each clique and all below it, at separator = 1${sense}.`;
  const details = html("details", { class: "costs" }, [html("summary", {}, ["Each clique's cost as a fraction"])]);
  const open = () => details.append(html("p", { class: "note" }, [note]), ...pagedList(html("ul"), costs, 12, row));
  details.addEventListener("toggle", open, { once: true });
  return details;
}
