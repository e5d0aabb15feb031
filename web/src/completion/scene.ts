// What the three modes of the view share: the problem that they show, and the places to show it in.
import { request, sourceOf } from "../api";
import { nodeLabel } from "../lib/cliques";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import type { Source, Structure } from "../protocol";
import type { App } from "../state/app";
import { drawMarks, type Marks } from "./drawing";
import type { Grid } from "./grid";
import type { Player } from "./player";

export type Scene = ReturnType<typeof createScene>;
export type Tone = "good" | "bad" | "plain";

export const pairKey = (i: number, j: number): string => (i < j ? `${i} ${j}` : `${j} ${i}`);

export function say(text: string, tone: Tone = "plain"): void {
  setText(byId("completion-verdict"), text);
  byId("completion-verdict").dataset.tone = tone;
}

export function tell(sentence: string, formula: Child[] = []): void {
  setText(byId("completion-sentence"), sentence);
  fill(byId("completion-formula"), formula);
}

export const showDetails = (parts: Child[]) => fill(byId("completion-details"), parts);

/** Puts buttons beside the choice of mode. One that had the focus hands it to the view. */
export function offer(actions: Record<string, () => void>): void {
  const bar = byId("completion-actions");
  if (bar.contains(document.activeElement)) byId("completion").focus({ preventScroll: true });
  const buttons = Object.entries(actions).map(([name, act]) => {
    const button = html("button", { type: "button", class: "button" }, [name]);
    button.addEventListener("click", act);
    return button;
  });
  fill(bar, buttons);
}

export function createScene(app: App, grid: Grid, player: Player, source: Source, structure: Structure) {
  /** The clique nearest the root that holds each node; its keys run from the root down. */
  const home = new Map<number, number>();
  for (const [index, { nodes }] of [...structure.cliques.entries()].reverse()) {
    for (const node of nodes) if (!home.has(node)) home.set(node, index);
  }
  const scene = {
    app,
    grid,
    player,
    source,
    structure,
    /** False once another scene has taken the view. Whatever has waited must check it. */
    live: true,
    order: [...home.keys()],
    label: (node: number) => nodeLabel(structure, node),
    /** The clique of a specified entry. Children precede parents, so it is the lower of the two homes. */
    cliqueOf: (i: number, j: number) => Math.min(home.get(i) ?? 0, home.get(j) ?? 0),
    colourOf: (i: number, j: number): string => app.colours.get()[scene.cliqueOf(i, j)] ?? "",
    ask: <T>(path: string, fields: object = {}) =>
      request<T>(`/api/${path}`, { json: { ...sourceOf(source), ...fields } }),
    draw: (marks: Marks | null) => drawMarks(structure, app.positions.get(), marks),
    clear(): void {
      grid.show(null);
      player.load(null);
      scene.draw(null);
      showDetails([]);
      offer({});
    },
  };
  return scene;
}
