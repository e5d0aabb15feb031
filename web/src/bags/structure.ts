// The graph of the user's own variables, in the form that the views draw: each bag is a clique.
import type { Edge, Structure, TreeClique } from "../protocol";

/** The pairs within a larger bag are not listed as fill; its hull shows them. */
const LARGEST_FILLED = 40;
/** Without slacks, the paper's graph is the plainer picture up to so many nodes; or so many if the bags overlap. */
const [PLAIN_NODES, PLAIN_NODES_IF_WIDE] = [4, 24];

/** Whether some bag shares several variables with its parent. */
export const isWide = ({ bags }: Structure): boolean => bags?.some(({ separator }) => separator.length > 1) ?? false;

/** Whether a problem is better seen by its bags than by its lifted graph. */
export function prefersBags(structure: Structure): boolean {
  const { bags, nodes } = structure;
  if (!bags?.length) return false;
  if (nodes.some(({ slack, integer }) => slack || integer)) return true;
  return nodes.length > (isWide(structure) ? PLAIN_NODES_IF_WIDE : PLAIN_NODES);
}

const made = new WeakMap<Structure, Structure>();

export function bagStructure(lifted: Structure): Structure {
  const own = made.get(lifted) ?? build(lifted);
  made.set(lifted, own);
  return own;
}

/** The structure as the workbench first shows it. */
export const preferred = (lifted: Structure): Structure => (prefersBags(lifted) ? bagStructure(lifted) : lifted);

function build(lifted: Structure): Structure {
  const { bags = [], edgesOmitted } = lifted;
  // The variables keep the order of the text, which is that of their lifted nodes.
  const names = new Map(
    bags.flatMap(({ variables, nodes = [] }) => nodes.map((node, i) => [node, variables[i] ?? ""])),
  );
  const order = [...names.keys()].sort((a, b) => a - b);
  const numbers = new Map(order.map((node, i) => [node, i + 2]));
  const number = (node: number) => numbers.get(node) ?? 0;
  const among = (list?: Edge[] | null) =>
    (list ?? []).map(([i, j]): Edge => [number(i), number(j)]).filter(([i, j]) => i && j);
  const cliques = bags.map(({ nodes = [], separator, parent }): TreeClique => {
    const members = nodes.map(number);
    return { nodes: members, separator: separator.length ? (members[0] ?? 0) : 0, parent };
  });
  const terms = lifted.terms && among(lifted.terms);
  // A lifted block that is too large comes without its edges, but the terms may still be known.
  const aggregated = edgesOmitted && terms ? terms : among(lifted.aggregated);
  const correlative = among(lifted.correlative);
  return {
    ...lifted,
    ofBags: true,
    nodes: [lifted.nodes[0] ?? { label: "1" }, ...order.map((node) => ({ label: names.get(node) ?? "" }))],
    cliques,
    terms,
    aggregated,
    correlative,
    fill: edgesOmitted ? [] : missingEdges(cliques, [...aggregated, ...correlative]),
  };
}

function missingEdges(cliques: TreeClique[], edges: Edge[]): Edge[] {
  const seen = new Set(edges.map(String));
  const missing: Edge[] = [];
  for (const { nodes } of cliques.filter((clique) => clique.nodes.length <= LARGEST_FILLED)) {
    for (const i of nodes) {
      for (const j of nodes) {
        if (i >= j || seen.has(`${i},${j}`)) continue;
        seen.add(`${i},${j}`);
        missing.push([i, j]);
      }
    }
  }
  return missing;
}
