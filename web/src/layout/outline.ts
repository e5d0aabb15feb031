// Folds a large clique tree into an outline of bounded size. Any set of cliques may be shown: each
// connected group of the others becomes a fold, and groups that hang from one node share theirs.
import type { Edge, Structure, TreeClique } from "../protocol";

/** How many cliques are shown at the root and by each opening, and how many of them may be siblings. */
const AT_ROOT = 11;
const PER_OPENING = 9;
const SIBLINGS = 6;

export interface Fold {
  /** Its highest cliques, which share a separator. */
  tops: number[];
  count: number;
  /** The node of the outline that stands for it. */
  node: number;
}

export interface Outline {
  /** What is drawn: the shown cliques and a stand-in for each fold, with cliques and nodes numbered afresh. */
  structure: Structure;
  /** The index, in the whole tree, of each clique of the outline; -1 for a stand-in. */
  shown: number[];
  /** The fold that each clique of the outline stands for, if any. */
  folds: (Fold | undefined)[];
  /** For each clique of the whole tree, the clique or stand-in of the outline that holds it. */
  holder: number[];
  /** The number, in the whole graph, of each node of the outline; 0 for a fold's own. */
  nodes: number[];
}

/** The cliques from which an opening spreads downwards. */
export type Opening = readonly number[];

export function unfolded(structure: Structure): Outline {
  const all = [...structure.cliques.keys()];
  return { structure, shown: all, folds: [], holder: all, nodes: structure.nodes.map((_, i) => i + 1) };
}

function chooseShown({ cliques }: Structure, openings: readonly Opening[]): Set<number> {
  const children = new Map<number, number[]>();
  for (let index = cliques.length - 1; index >= 0; index--) {
    const parent = cliques[index]?.parent ?? -1;
    const siblings = children.get(parent) ?? [];
    if (siblings.length < SIBLINGS) children.set(parent, [...siblings, index]);
  }
  const shown = new Set<number>();
  const spread = (seeds: Opening, budget: number) => {
    const queue = new Set(seeds.slice(0, budget));
    for (const index of queue) {
      if (cliques[index]) shown.add(index);
      for (const child of children.get(index) ?? []) if (queue.size < budget) queue.add(child);
    }
  };
  spread(children.get(-1) ?? [], AT_ROOT);
  for (const seeds of openings) spread(seeds, PER_OPENING);
  return shown;
}

/** Gives each clique a part, from the root down, so that a part comes after the one it hangs from. */
function partition({ cliques }: Structure, shown: Set<number>) {
  const parts: { tops: number[]; count: number; folded: boolean }[] = [];
  const holder = new Array<number>(cliques.length).fill(-1);
  const foldAt = new Map<number, number>();
  for (let index = cliques.length - 1; index >= 0; index--) {
    const { parent = -1, separator = 0 } = cliques[index] ?? {};
    const folded = !shown.has(index);
    const inside = folded && parent >= 0 && !shown.has(parent);
    const known = inside ? holder[parent] : folded ? foldAt.get(separator) : undefined;
    const at = known ?? parts.length;
    const part = parts[at] ?? { tops: [], count: 0, folded };
    parts[at] = part;
    holder[index] = at;
    part.count++;
    if (!inside) part.tops.push(index);
    if (folded && !inside) foldAt.set(separator, at);
  }
  // A fold of one clique would save nothing.
  for (const part of parts) part.folded &&= part.count > 1;
  return { parts: parts.reverse(), holder: holder.map((at) => parts.length - 1 - at) };
}

export function foldTree(whole: Structure, openings: readonly Opening[]): Outline {
  const { parts, holder } = partition(whole, chooseShown(whole, openings));
  const nodes = [1];
  const numbers = new Map([[1, 1]]);
  const number = (node: number) => {
    if (!numbers.has(node)) numbers.set(node, nodes.push(node));
    return numbers.get(node) ?? 0;
  };
  const [shown, folds]: [number[], (Fold | undefined)[]] = [[], []];
  const cliques = parts.map(({ tops, count, folded }, at): TreeClique => {
    const [top = 0] = tops;
    const { nodes: members = [], separator = 0, parent = -1 } = whole.cliques[top] ?? {};
    const place = { separator: separator && number(separator), parent: holder[parent] ?? -1 };
    shown[at] = folded ? -1 : top;
    if (!folded) return { ...place, nodes: members.map(number) };
    const node = nodes.push(0);
    folds[at] = { tops, count, node };
    return { ...place, nodes: separator ? [place.separator, node] : [node] };
  });
  // A fold keeps the nodes from which shown cliques hang.
  for (const { parent, separator } of cliques) {
    const above = cliques[parent]?.nodes;
    if (above && !above.includes(separator)) above.push(separator);
  }
  const edges = (list: Edge[] | null) =>
    (list ?? []).filter(([i, j]) => numbers.has(i) && numbers.has(j)).map(([i, j]): Edge => [number(i), number(j)]);
  const structure = {
    ...whole,
    cliques,
    nodes: nodes.map((node) => whole.nodes[node - 1] ?? { label: "" }),
    aggregated: edges(whole.aggregated),
    correlative: edges(whole.correlative),
    fill: edges(whole.fill),
    terms: undefined,
  };
  return { structure, shown, folds, holder, nodes };
}
