// The point of an answer. A long one has its nonzeros first, and can be searched.
import { type Child, fill, html, setText } from "../lib/dom";
import { formatValue, toNumber } from "../lib/format";
import type { PosedGraph, Result } from "../protocol";
import { exactValue, fraction } from "./answer-exact";
import { pagedList } from "./paged";
import { chosenNodes, NOUNS } from "./posed";
import { TOLERANCE } from "./values";

/** A point of up to this many variables is shown whole, in the problem's order. */
const SHORT = 12;
/** Of a longer one, so many rows are shown at first. */
const FIRST_ROWS = 3;
const FIRST_NODES = 24;

interface Entry {
  name: string;
  text: string;
  title: string;
  size: number;
}

/** The search outlasts the answer, so that a variable can be watched while the problem changes. */
let sought = "";

export function pair(name: string, value: string, title?: string): HTMLElement {
  return html("div", { title }, [html("dt", {}, [name]), html("dd", {}, [value])]);
}

export function describePoint(result: Result, posed?: PosedGraph): Child[] {
  const { x, status, exact } = result;
  const entries = Object.entries(x ?? {}).map(([name, value]): Entry => {
    const text = exact && Object.hasOwn(exact.x, name) ? exact.x[name] : undefined;
    const title = `${name} ${text ? "≈" : "="} ${value}`;
    return { name, text: text ? fraction(text) : formatValue(value, 5), title, size: Math.abs(toNumber(value)) };
  });
  if (entries.length === 0) return [];
  const chosen = posed && chosenNodes(posed, result);
  if (chosen) return members(posed, chosen);
  const heading = html("h3", { class: "eyebrow" }, [status === "optimal" ? "Solution" : "A feasible point"]);
  const said = exact && fraction(exact.objective) === formatValue(result.objective);
  const words = said ? ["Exactly feasible, with exactly that value."] : exact && exactValue(exact);
  const note = words && html("p", { id: "exact", class: "exact" }, words);
  const longValues = entries.some(({ text }) => text.length > 13);
  const longNames = entries.some(({ name, text }) => name.length > 4 || name.length + text.length > 11);
  const [look, columns] = longValues ? ["has-long-values", 1] : longNames ? ["has-long-names", 2] : [undefined, 3];
  const list = (some: Entry[], first: number) =>
    pagedList(html("dl", { class: look }), some, first, ({ name, text, title }) => pair(name, text, title));
  if (entries.length <= SHORT) return [heading, ...list(entries, columns === 1 ? SHORT / 2 : SHORT), note];
  return [...searchable(heading, entries, (some) => list(some, FIRST_ROWS * Math.max(2, columns))), note];
}

function searchable(heading: HTMLElement, entries: Entry[], list: (some: Entry[]) => Child[]): Child[] {
  // Values that are 0 but for rounding go between the others and the true zeros.
  const rank = ({ size }: Entry) => (size > TOLERANCE ? 0 : size > 0 ? 1 : 2);
  const sorted = entries.toSorted((a, b) => rank(a) - rank(b));
  const field = html("input", { type: "search", "aria-label": "Find a variable", placeholder: "Find a variable" });
  const [count, found] = [html("p", { class: "point-count", role: "status" }), html("div")];
  const of = (some: Entry[]) => `${some.length.toLocaleString("en")} of ${entries.length.toLocaleString("en")}`;

  function show(): void {
    sought = field.value;
    const part = sought.trim().toLowerCase();
    const whole = ({ name }: Entry) => Number(name.toLowerCase() === part);
    const some = part ? sorted.filter(({ name }) => name.toLowerCase().includes(part)) : sorted;
    fill(found, list(part ? some.toSorted((a, b) => whole(b) - whole(a)) : some));
    setText(count, part ? `${of(some)} match` : `${of(entries.filter(({ size }) => size > 0))} nonzero`);
  }
  field.value = sought;
  field.addEventListener("input", show);
  show();
  return [html("div", { class: "point-head" }, [html("div", {}, [heading, count]), field]), found];
}

/** The nodes of a clique or a stable set, or the two sides of a cut. */
function members({ problem, labels }: PosedGraph, chosen: Set<number>): Child[] {
  const side = (title: string, inside: boolean) => [
    html("h3", { class: "eyebrow" }, [title]),
    ...pagedList(
      html("ul", { class: inside ? "members is-chosen" : "members" }),
      labels.filter((_, i) => chosen.has(i) === inside),
      FIRST_NODES,
      (label) => html("li", {}, [label]),
    ),
  ];
  if (problem === "max-cut") return [...side("One side", true), ...side("The other side", false)];
  return side(`The ${NOUNS[problem]}`, true);
}
