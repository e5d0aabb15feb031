// Plays a class. Addresses are built on the whole base URL, which may end in a path.
import { readFileSync } from "node:fs";
import { test as base, expect, faultsOf } from "./page.js";

export const test = base.extend({
  // The route's absolute address.
  at: ({ baseURL }, use) => use((path) => baseURL.replace(/\/$/, "") + path),

  // Calls the classroom API, and deletes the assignments that it made when the test ends.
  api: async ({ request, at }, use) => {
    const made = [];
    const send = (method, path, secret, data) =>
      request.fetch(at(`/api/class${path}`), {
        method,
        data,
        headers: secret ? { Authorization: `Bearer ${secret}` } : {},
      });
    await use(async (method, path, secret, data) => {
      const response = await send(method, path, secret, data);
      expect(response.ok(), await response.text()).toBe(true);
      const body = response.status() === 204 ? null : await response.json();
      if (path === "/assignments") made.push(body.secret);
      return body;
    });
    for (const secret of made) await send("DELETE", "/assignment", secret);
  },

  // Opens a page on a phone that shares nothing with any other.
  phone: async ({ browser, baseURL }, use) => {
    const phones = [];
    await use(async (url) => {
      const context = await browser.newContext({ viewport: { width: 390, height: 844 }, hasTouch: true });
      const page = await context.newPage();
      phones.push({ page, faults: faultsOf(page, baseURL) });
      await page.goto(url);
      return page;
    });
    for (const { page } of phones) await page.context().close();
    expect(phones.flatMap(({ faults }) => faults)).toEqual([]);
  },
});

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path(), "utf8");
}

/** Reads RFC 4180 text, and returns the named columns of each row. */
export function columnsOf(csv, ...names) {
  const rows = [[]];
  for (const [, quoted, bare, end] of csv
    .replace(/^\uFEFF/, "")
    .matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ",") rows.push([]);
  }
  const [head, ...body] = rows.slice(0, -1);
  for (const row of body) expect(row).toHaveLength(head.length);
  return body.map((row) => names.map((name) => row[head.indexOf(name)]));
}

// The students work from their questions alone, so these answers owe nothing to the server's key.

/** Cut nodes lie in two cliques or more. A walk from node 1 meets parents first, so its reverse is an order. */
export function solveElimination({ fields }) {
  const cliques = fields.find(({ type }) => type === "order").options;
  const holding = (node) => cliques.filter(({ nodes }) => nodes.includes(node));
  const walk = new Set(holding("1"));
  for (const { nodes } of walk) for (const clique of nodes.flatMap(holding)) walk.add(clique);
  const all = [...new Set(cliques.flatMap(({ nodes }) => nodes))];
  return { cut: all.filter((node) => holding(node).length > 1), order: [...walk].reverse() };
}

/** The leaf {k, u} costs Q(u,u) u² + 2 Q(k,u) u at k = 1. Returns η and the new Q(k,k) as fractions. */
export function solveLeaf({ graph, matrix: { labels, cells } }) {
  const edgesAt = (node) => graph.edges.filter((edge) => edge.includes(node));
  const u = labels.find((node) => edgesAt(node).length === 1);
  const k = edgesAt(u)[0].find((node) => node !== u);
  const q = (a, b) => Number(cells[labels.indexOf(a)][labels.indexOf(b)]);
  const top = -(Math.min(q(k, u), 0) ** 2);
  return { eta: `${top}/${q(u, u)}`, diagonal: `${q(k, k) * q(u, u) + top}/${q(u, u)}` };
}
