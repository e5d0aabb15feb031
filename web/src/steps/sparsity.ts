import type { Edge, Structure } from "../protocol";

/** A clique's own nodes take the rows from `first`, and its separator has an earlier row, or none. */
export interface Block {
  clique: number;
  first: number;
  size: number;
  separatorRow?: number;
}

export interface Ordering {
  /** The node of each row. */
  nodes: number[];
  rows: Map<number, number>;
  blocks: Block[];
  /** The clique that brought in each row's node; -1 for the constant. */
  owners: number[];
}

/** Orders at most `limit` nodes depth first down the clique tree, so that cliques and subtrees are blocks. */
export function orderNodes({ cliques }: Structure, limit: number): Ordering {
  const children = new Map<number, number[]>();
  for (const [index, { parent }] of cliques.entries()) {
    const siblings = children.get(parent) ?? [];
    siblings.push(index);
    children.set(parent, siblings);
  }
  const order: Ordering = { nodes: [1], rows: new Map([[1, 0]]), blocks: [], owners: [-1] };
  const stack = children.get(-1) ?? [];
  for (let clique = stack.pop(); clique !== undefined && order.nodes.length < limit; clique = stack.pop()) {
    const { nodes = [], separator = 0 } = cliques[clique] ?? {};
    const first = order.nodes.length;
    const own = nodes.filter((node) => !order.rows.has(node)).slice(0, limit - first);
    for (const node of own) {
      order.rows.set(node, order.nodes.length);
      order.nodes.push(node);
      order.owners.push(clique);
    }
    order.blocks.push({ clique, first, size: own.length, separatorRow: order.rows.get(separator) });
    for (const child of children.get(clique) ?? []) stack.push(child);
  }
  return order;
}

/** The rows and columns of edges, by clique. An edge lies in the clique of its later node. */
export function cellsByClique({ rows, owners }: Ordering, edges: Edge[]): Map<number, Edge[]> {
  const cells = new Map<number, Edge[]>();
  for (const [a, b] of edges) {
    const [i, j] = [rows.get(a), rows.get(b)];
    if (i === undefined || j === undefined) continue;
    const clique = owners[Math.max(i, j)] ?? -1;
    const list = cells.get(clique) ?? [];
    list.push([i, j], [j, i]);
    cells.set(clique, list);
  }
  return cells;
}
