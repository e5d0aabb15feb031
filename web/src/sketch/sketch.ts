// The commands of the sketch. Each is an edit of the text, which the server makes.
import { chooseLens } from "../bags/lens";
import { edgesDrawn } from "../drawing/structure";
import { ORIGIN, type Point } from "../layout/geometry";
import { nodeLabel } from "../lib/cliques";
import { messageOf, plural } from "../lib/format";
import type { Source } from "../protocol";
import type { App } from "../state/app";
import { derived, signal } from "../state/store";
import type { Canvas } from "../views/canvas";
import { askForEdits, type Edit } from "../views/inspector-edits";
import { createHistory, opensProblem } from "./history";
import { createPins } from "./pins";
import { buildScene, CONSTANT, type Pair, pairs, type SketchNode } from "./scene";

export type Tool = "move" | "draw" | "lasso" | "attach" | "erase";
export type Sketch = ReturnType<typeof createSketch>;

interface Edited extends Source {
  added: string[] | null;
  notes: string[] | null;
}

/** What a gesture will add, drawn until the solver's graph has it. */
export interface Ghost {
  nodes: SketchNode[];
  edges: Pair[];
}

interface Command {
  /** Functions, because a node of an earlier gesture may still be waiting for its name. */
  edits(): Edit[];
  done(): string;
  ghost?: Ghost;
  /** Runs once the new text is in place. */
  after?(): void;
}

const labels = (nodes: SketchNode[]) => nodes.map(({ label }) => label);
/** Room for a first few cliques below the constant. */
const BLANK_PAGE = { left: -220, right: 220, top: -70, bottom: 400 };

export function createSketch(app: App, canvas: Canvas) {
  const history = createHistory(app, canvas);
  const pins = createPins(app, canvas);
  const tool = signal<Tool>("move");
  /** The label of the node that keys act on, and those marked to be joined to it. */
  const current = signal<string | null>(null);
  const marked = signal<string[]>([]);
  /** A quiet message is for screen readers only. */
  const message = signal({ text: "", quiet: true });
  const ghosts = signal<Ghost[]>([]);
  const applied = new WeakSet<Ghost>();
  const waiting = signal(0);
  const scene = derived(
    [app.structure, app.positions, app.folding.graph, ghosts],
    (structure, positions, outline, pending) => {
      const { nodes, edges } = buildScene(structure, positions, new Set(outline?.nodes));
      return {
        nodes: [...nodes, ...pending.flatMap((ghost) => ghost.nodes)],
        edges: [...edges, ...pending.flatMap((ghost) => ghost.edges)],
      };
    },
  );
  let queue = Promise.resolve();
  /** Counts the problems opened. A gesture made on one is not applied to the next. */
  let problem = 0;

  const say = (text: string) => message.set({ text, quiet: true });
  const tell = (text: string) => message.set({ text, quiet: false });
  const dropGhosts = (gone: (ghost: Ghost) => boolean) =>
    ghosts.get().some(gone) && ghosts.set(ghosts.get().filter((ghost) => !gone(ghost)));

  app.doc.subscribe(() => {
    // A reply is about the text that it was given for.
    if (app.doc.get()?.origin !== "sketch" && !message.get().quiet) say("");
    if (!opensProblem(app.doc.get())) return;
    problem++;
    current.set(null);
    marked.set([]);
  });
  for (const source of [app.run, app.attempt]) {
    source.subscribe(() => {
      if (!app.stale.get() || app.attempt.get().phase === "failed") dropGhosts((ghost) => applied.has(ghost));
    });
  }

  function enqueue(task: () => void | Promise<void>): void {
    waiting.set(waiting.get() + 1);
    queue = queue
      .then(task)
      .catch((error) => tell(messageOf(error)))
      .finally(() => waiting.set(waiting.get() - 1));
  }

  /** If the text changes while the server works, the edit is made again on the new text. */
  async function apply(command: Command, madeOn: number): Promise<void> {
    const doc = app.doc.get();
    if (!doc || problem !== madeOn) return;
    const { text } = doc;
    const folded = app.structure.get()?.ofBags;
    const reply = await askForEdits<Edited>(
      doc,
      command.edits().map((edit) => ({ ...edit, folded })),
    );
    if (app.doc.get() !== doc) return apply(command, madeOn);
    const fresh = command.ghost?.nodes ?? [];
    for (const [i, node] of fresh.entries()) node.label = reply.added?.[i] ?? "";
    if (reply.text !== text) {
      pins.freeze();
      // The constant must not vanish from under the pointer because a new edge closed a cycle through it.
      if (!folded && !app.options.get().lens) chooseLens(app, "drawn");
      if (command.ghost) applied.add(command.ghost);
      app.doc.set({ filename: reply.filename, text: reply.text, origin: "sketch" });
      pins.place(fresh.map(({ label, at }) => [label, at]));
      command.after?.();
    }
    if (reply.notes?.length) tell(reply.notes.join(" "));
    else say(reply.text === text ? "Nothing changed." : command.done());
  }

  function run(command: Command): void {
    const { ghost } = command;
    const madeOn = problem;
    canvas.hold(true);
    if (ghost) ghosts.set([...ghosts.get(), ghost]);
    enqueue(() => apply(command, madeOn).finally(() => dropGhosts((other) => other === ghost && !applied.has(other))));
  }

  /** A slack is made by the solver, and is no name of the text. */
  function editable(nodes: SketchNode[]): boolean {
    const slack = nodes.some((node) => node.slack);
    if (slack) tell("A slack belongs to its inequality. Change that in the text.");
    return !slack;
  }

  function removable(node: SketchNode): boolean {
    if (node.label === CONSTANT) tell("Node 1 is the constant: every problem has it, under that name.");
    return node.label !== CONSTANT && editable([node]);
  }

  return {
    history,
    pins,
    tool,
    current,
    marked,
    message,
    ghosts,
    scene,
    waiting,
    say,
    tell,
    removable,
    /** The edges of the scene, and the dotted ones of the fill. */
    visibleEdges(): Pair[] {
      const structure = app.structure.get();
      if (!structure) return [];
      const drawn = new Set(app.folding.graph.get()?.nodes);
      const end = (node: number) => ({
        label: nodeLabel(structure, node),
        at: app.positions.get()[node - 1] ?? ORIGIN,
      });
      const dotted = edgesDrawn(structure, "fill").filter((edge) => edge.every((node) => drawn.has(node)));
      return [...scene.get().edges, ...dotted.map(([i, j]): Pair => [end(i), end(j)])];
    },
    find: (label: string | null) => scene.get().nodes.find((node) => node.label === label),

    /** Adds a node at each place. With `to`, they and that node become a clique. */
    add(places: Point[], to?: SketchNode): void {
      if (to && !editable([to])) return;
      const nodes = places.map((at): SketchNode => ({ label: "", at }));
      run({
        ghost: { nodes, edges: to ? pairs([to, ...nodes]) : [] },
        edits: () => [to ? { op: "attach_clique", node: to.label, count: nodes.length } : { op: "add_node" }],
        done: () => `Added ${labels(nodes).join(", ")}${to ? `, joined to ${to.label}` : ""}.`,
        after: () => current.get() !== null && current.set(nodes.at(-1)?.label ?? null),
      });
    },
    join(nodes: SketchNode[]): void {
      if (!editable(nodes)) return;
      run({
        ghost: { nodes: [], edges: pairs(nodes) },
        edits: () => [{ op: nodes.length > 2 ? "make_clique" : "add_edge", nodes: labels(nodes) }],
        done: () => `Joined ${labels(nodes).join(", ")}.`,
      });
    },
    cut(edge: Pair): void {
      run({
        edits: () => [{ op: "delete_edge", nodes: labels(edge) }],
        done: () => `Deleted the edge between ${labels(edge).join(" and ")}.`,
      });
    },
    remove(node: SketchNode): void {
      if (!removable(node)) return;
      run({
        edits: () => [{ op: "delete_node", node: node.label }],
        done: () => `Deleted ${node.label}.`,
        after: () => current.get() === node.label && current.set(null),
      });
    },
    rename(node: SketchNode, name: string): void {
      run({
        edits: () => [{ op: "rename", node: node.label, name }],
        done: () => `Renamed to ${name}.`,
        after() {
          pins.place([[name, node.at]]);
          if (current.get() === node.label) current.set(name);
        },
      });
    },
    extend: () => run({ edits: () => [{ op: "extend" }], done: () => "Added the missing edges." }),
    /** Fills the clique of the given labels, or all. */
    fill(kind: string, seed: number, nodes?: string[]): void {
      run({
        edits: () => [{ op: "fill", kind, seed, nodes }],
        done: () => `Filled ${nodes ? plural(nodes.length, "node") : "every clique"} with data of seed ${seed}.`,
        after: () => app.options.get().lens === "drawn" && chooseLens(app, undefined),
      });
    },
    blank(): void {
      tool.set("draw");
      current.set(null);
      enqueue(() => {
        app.doc.set({ filename: "sketch.qop", text: "minimize 0\n", origin: "blank" });
        app.pinned.set(new Map([[CONSTANT, ORIGIN]]));
        canvas.hold(false);
        canvas.frame(BLANK_PAGE);
        canvas.hold(true);
        say("A new sketch, with the constant alone. Undo brings the problem back.");
      });
    },
    tidy: () =>
      enqueue(() => {
        if (app.pinned.get().size) history.checkpoint("", true);
        canvas.hold(false);
        app.pinned.set(new Map());
        say("Tidied.");
      }),
    undo: () => enqueue(() => say(history.undo() ? "Undone." : "Nothing to undo.")),
    redo: () => enqueue(() => say(history.redo() ? "Redone." : "Nothing to redo.")),
  };
}
