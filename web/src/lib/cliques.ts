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

/** Colours an edited graph. A clique keeps the colour of the one that its nodes came from; a new one gets the rarest. */
export function recolourCliques(structure: Structure, before: Structure, had: string[]): string[] {
  const owned = (graph: Structure, index: number) => {
    const { nodes = [], separator } = graph.cliques[index] ?? {};
    return nodes.filter((node) => node !== separator).map((node) => nodeLabel(graph, node));
  };
  const owner = new Map(before.cliques.flatMap((_, index) => owned(before, index).map((label) => [label, index])));
  const downwards = [...structure.cliques.entries()].reverse();
  const uses = new Map(Array.from({ length: PALETTE_SIZE }, (_, k) => [`c${k}`, 0]));
  const colours: string[] = [];
  const below = new Map<number, Set<string>>();
  const paint = (index: number, parent: number, colour: string) => {
    colours[index] = colour;
    uses.set(colour, (uses.get(colour) ?? 0) + 1);
    below.set(parent, (below.get(parent) ?? new Set<string>()).add(colour));
  };
  const inherited = new Set<number>();
  for (const [index, { parent }] of downwards) {
    const origins = owned(structure, index).flatMap((label) => owner.get(label) ?? []);
    const origin = origins.find((old) => !inherited.has(old) && had[old] !== colours[parent]);
    if (origin === undefined) continue;
    inherited.add(origin);
    paint(index, parent, had[origin] ?? "c0");
  }
  for (const [index, { parent }] of downwards) {
    if (colours[index]) continue;
    const clashes = (colour: string) =>
      2 * Number(colour === colours[parent]) + Number(below.get(index)?.has(colour) ?? 0);
    const [best] = [...uses].sort(([a, m], [b, n]) => clashes(a) - clashes(b) || m - n);
    paint(index, parent, best?.[0] ?? "c0");
  }
  return colours;
}

/** Node 1 is always shown as the number it stands for. */
export const nodeLabel = (structure: Structure, node: number): string =>
  node === 1 ? "1" : (structure.nodes[node - 1]?.label ?? "");

export const cliqueNoun = (structure: Structure | null | undefined): string => (structure?.ofBags ? "bag" : "clique");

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
