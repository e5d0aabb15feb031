import type { Structure } from "../protocol";

const PALETTE_SIZE = 6;

/** Gives each clique a class, c0 to c5, that differs from its parent's. The class sets --clique. */
export function colourCliques({ cliques }: Structure): string[] {
  const colours: string[] = [];
  let next = 0;
  for (const [index, { parent }] of [...cliques.entries()].reverse()) {
    do colours[index] = `c${next++ % PALETTE_SIZE}`;
    while (colours[index] === colours[parent]);
  }
  return colours;
}

/** Node 1 is always shown as the number it stands for. */
export const nodeLabel = (structure: Structure, node: number): string =>
  node === 1 ? "1" : (structure.nodes[node - 1]?.label ?? "");

/** Names a clique by at most `limit` of its nodes: {b, p, q, r}. */
export function cliqueName(structure: Structure, index: number, limit = 6): string {
  const nodes = structure.cliques[index]?.nodes ?? [];
  const shown = nodes.length > limit ? nodes.slice(0, limit - 1) : nodes;
  const labels = shown.map((node) => nodeLabel(structure, node));
  if (shown.length < nodes.length) labels.push(`+${nodes.length - shown.length}`);
  return `{${labels.join(", ")}}`;
}

/** How many cliques hold each node. A cut node is in more than one. */
export function memberships({ cliques }: Structure): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { nodes } of cliques) for (const node of nodes) counts.set(node, (counts.get(node) ?? 0) + 1);
  return counts;
}

/** The clique of another structure that holds all the labels of the given one, if any. */
export function sameClique(before: Structure, index: number, after: Structure): number | null {
  const labels = new Set(before.cliques[index]?.nodes.map((node) => nodeLabel(before, node)));
  const found = after.cliques.findIndex(
    ({ nodes }) => nodes.filter((node) => labels.has(nodeLabel(after, node))).length === labels.size,
  );
  return labels.size && found >= 0 ? found : null;
}
