import { cliqueName, nodeLabel } from "../lib/cliques";
import { type Child, html } from "../lib/dom";
import { plural, toNumber } from "../lib/format";
import type { Monomial, PassedUp, Structure, Subproblem, Value } from "../protocol";
import { bracket, computed, magnitude, mathml, operator, product, sign, signed, variable } from "./mathml";
import type { Arrivals } from "./timeline";

/** Beyond this many children at one node, their values are shown as one sum. */
const MOST_PARTS = 4;

/** A clique, with what is needed to write about it. */
export interface Subject {
  structure: Structure;
  colours: string[];
  clique: number;
  /** What has been passed up to each node. */
  arrivals: ReadonlyMap<number, Arrivals>;
}

const math = (children: Child[]) => mathml("math", children);
const labelsOf = (structure: Structure, nodes: number[]) =>
  nodes.filter((node) => node !== 1).map((node) => nodeLabel(structure, node));

/** The clique's problem, with its children's values picked out in their colours. */
export function subproblem(subject: Subject, problem: Subproblem): HTMLElement {
  if (problem.omitted) return html("p", { class: "note" }, ["Too large to write out here."]);
  const { structure, clique } = subject;
  const { nodes = [], separator = 0 } = structure.cliques[clique] ?? {};
  const own = nodes.filter((node) => node !== separator && node !== 1);
  const fixed = separator > 1 && [math([variable(nodeLabel(structure, separator)), operator("="), magnitude(1)])];
  const lines = [
    ...(problem.constraints ?? []).map(({ terms, sense }) => relation(structure, terms ?? [], sense)),
    fixed,
    nonnegative(structure, own),
  ].filter((line) => line !== false);
  const row = (word: string, line: Child[]) => [html("span", {}, [word]), html("div", { class: "formula" }, line)];
  return html("div", {}, [
    html("div", { class: "subproblem" }, [
      ...row("min", objective(subject, problem.objective ?? [], own)),
      ...lines.flatMap((line, i) => row(i === 0 ? "s.t." : "", line)),
    ]),
    ...remarks(subject, own).map((text) => html("p", { class: "note" }, [text])),
  ]);
}

function term(structure: Structure, { coef, nodes }: Monomial, first: boolean): Element {
  const factors = product(labelsOf(structure, nodes));
  const unit = factors.length > 0 && Math.abs(toNumber(coef)) === 1;
  return math([sign(coef, first), ...(unit ? factors.slice(1) : [magnitude(coef), ...factors])]);
}

function objective(subject: Subject, terms: Monomial[], own: number[]): Element[] {
  const square = (node: number) => terms.find(({ nodes: [i, j] }) => i === node && j === node);
  // The split is shown only where it adds up to the coefficient that was solved with.
  const split = own.filter((node) => {
    const { own: before, sum, added } = subject.arrivals.get(node) ?? {};
    if (before === undefined || sum === undefined || !added?.length) return false;
    return Math.abs(before + sum - toNumber(square(node)?.coef ?? 0)) <= 1e-6 * (Math.abs(before) + Math.abs(sum));
  });
  const hidden = new Set(split.map(square));
  const plain = terms.filter((monomial) => !hidden.has(monomial));
  const written = [
    ...plain.map((monomial, i) => term(subject.structure, monomial, i === 0)),
    ...split.flatMap((node, i) => diagonal(subject, node, plain.length + i === 0)),
  ];
  return written.length ? written : [math([magnitude(0)])];
}

function fromChild({ colours }: Subject, clique: number | undefined, eta: Value, first: boolean): Element {
  const colour = clique === undefined ? "" : colours[clique];
  return mathml("mrow", computed(eta, first), { class: `from-child ${colour}`, "data-clique": clique });
}

/** (own coefficient + each child's value) x², in pieces that may wrap. */
function diagonal(subject: Subject, node: number, first: boolean): Element[] {
  const { own = 0, sum = 0, added = [] } = subject.arrivals.get(node) ?? {};
  const label = nodeLabel(subject.structure, node);
  const parts = added.length > MOST_PARTS ? [{ clique: undefined, eta: sum }] : added;
  const pieces: Child[][] = parts.map(({ clique, eta }, i) => [fromChild(subject, clique, eta, own === 0 && i === 0)]);
  pieces[0]?.unshift(!first && operator("+"), bracket("("), ...(own === 0 ? [] : signed(own)));
  pieces.at(-1)?.push(bracket(")"), ...product([label, label]));
  return pieces.map(math);
}

/** Constant terms move to the right-hand side. */
function relation(structure: Structure, terms: Monomial[], sense: string): Element[] {
  const isConstant = ({ nodes }: Monomial) => nodes.every((node) => node === 1);
  const right = terms.filter(isConstant).reduce((sum, { coef }) => sum - toNumber(coef), 0);
  const left = terms.filter((monomial) => !isConstant(monomial)).map((each, i) => term(structure, each, i === 0));
  return [...left, math([left.length === 0 && magnitude(0), operator(sense === "=" ? "=" : "≤"), ...signed(right)])];
}

function nonnegative(structure: Structure, nodes: number[]): Element[] | false {
  const labels = nodes.filter((node) => !structure.nodes[node - 1]?.free).map((node) => nodeLabel(structure, node));
  const ending = (i: number) => (i < labels.length - 1 ? [operator(",")] : [operator("≥"), magnitude(0)]);
  return labels.length > 0 && labels.map((label, i) => math([variable(label), ...ending(i)]));
}

/** What the formula cannot show. */
function remarks({ structure, arrivals }: Subject, own: number[]): string[] {
  const count = own.reduce((sum, node) => sum + (arrivals.get(node)?.added.length ?? 0), 0);
  const integers = own.filter((node) => structure.nodes[node - 1]?.integer);
  const effects = own.flatMap((node) =>
    [...(arrivals.get(node)?.others ?? [])].map(([effect, clique]) => {
      const [name, label] = [cliqueName(structure, clique), nodeLabel(structure, node)];
      if (effect === "force_zero") return `Clique ${name} forces ${label} = 0.`;
      if (effect === "unbounded") return `Clique ${name} is unbounded whenever ${label} > 0.`;
      return `The value of clique ${name}, which belongs on ${label}², is not known.`;
    }),
  );
  return [
    count > 0 && `Shaded: passed up by ${plural(count, "clique")} below.`,
    integers.length > 0 && `Integer in the QOP: ${labelsOf(structure, integers).join(", ")}.`,
    ...effects,
  ].filter((text) => text !== false);
}

/** The separator's term as the value reaches it: (before + eta) x² = after x². */
export function update(subject: Subject, { separator, before, eta, after }: PassedUp): HTMLElement {
  const square = () => product(labelsOf(subject.structure, [separator, separator]));
  const sum = [...computed(before), fromChild(subject, subject.clique, eta, false)];
  return html("div", { class: "formula" }, [
    math(separator === 1 ? sum : [bracket("("), ...sum, bracket(")"), ...square()]),
    math([operator("="), ...computed(after), ...square()]),
  ]);
}
