// A completed matrix, and the replay of its filling, clique by clique.
import type { Child } from "../lib/dom";
import { formatValue, messageOf } from "../lib/format";
import type { Edge } from "../protocol";
import { mathml, operator } from "../steps/mathml";
import { type Cell, type Range, WHOLE } from "./grid";
import { factors, rounded, spectrum, written } from "./panels";
import type { Completed, Completion } from "./protocol";
import { pairKey, type Scene, say, showDetails, tell } from "./scene";

/** The stops before the first step and after the last. */
const [BEFORE, AFTER] = [-1, Infinity];
const LONGEST_FRACTION = 7;
const FETCH_PAUSE_MS = 80;
/** Steps come with their window, so the next is fetched this many rows before the player runs out of them. */
const LOOKAHEAD = 12;

export type Filling = ReturnType<typeof createFilling>;

/** `computed` says that the entries come from a solver, so that tiny ones are noise. */
export function createFilling(scene: Scene, first: Completed, edges: Edge[], computed: boolean) {
  let answer = first;
  let read = reader(answer, computed);
  let stop: number = AFTER;
  /** The filled entry that the formula explains, and the separator that it goes through. */
  let worked: { i: number; j: number; k: number } | undefined;
  const stepAt = (index: number | undefined) => answer.steps.find((step) => step.index === index);

  function work(i: number, j: number): typeof worked {
    const entry = read(i, j);
    if (!entry || entry.given || entry.step > stop) return;
    const { separator: k, nodes } = stepAt(entry.step) ?? {};
    const across = nodes?.includes(i) !== nodes?.includes(j);
    return k && across && read(i, k) && read(k, j) && read(k, k) ? { i, j, k } : undefined;
  }

  /** The largest of the entries that a step fills in, as zeros would show little. */
  function example(): typeof worked {
    const { rows, columns, values, given, step } = answer.window;
    let best: { size: number; found: typeof worked } = { size: -1, found: undefined };
    for (const [r, i] of rows.entries()) {
      for (const [c, j] of columns.entries()) {
        const size = values[r]?.[c] ?? 0;
        const found = size > best.size && !given[r]?.[c] && step[r]?.[c] === stop && work(i, j);
        if (found) best = { size, found };
      }
    }
    return best.found;
  }

  function formula(): Child[] {
    const name = (text: string) => mathml("mi", [text]);
    const [i = "i", j = "j", k = "k"] = worked ? [worked.i, worked.j, worked.k].map(scene.label) : [];
    const entry = (a: string, b: string) =>
      mathml("msub", [name("X"), mathml("mrow", [name(a), mathml("mo", [","], { rspace: 0 }), name(b)])]);
    const quotient = (above: Element[], below: Element) => mathml("mfrac", [mathml("mrow", above), below]);
    const math = (parts: Element[]) => mathml("math", parts, { displaystyle: "true" });
    const rule = math([entry(i, j), operator("="), quotient([entry(i, k), operator("·"), entry(k, j)], entry(k, k))]);
    if (!worked) return [rule];
    const number = (a: number, b: number) => mathml("mn", [read(a, b)?.text]);
    const { i: p, j: q, k: s } = worked;
    if (read(s, s)?.value === 0) return [math([entry(i, j), operator("="), number(p, q)]), "as the separator is 0"];
    const exact = [read(p, s), read(s, q), read(s, s), read(p, q)].every((each) => each?.exact);
    const equals = () => operator(exact ? "=" : "≈");
    const numbers = quotient([number(p, s), operator("·"), number(s, q)], number(s, s));
    return [rule, math([equals(), numbers, equals(), number(p, q)])];
  }

  function render(): void {
    const step = stepAt(stop);
    const outside = "This step lies outside the part of the matrix in sight.";
    const ends = {
      [BEFORE]: "Only the entries within the cliques are specified.",
      [AFTER]: "Play fills the matrix in, clique by clique. Pick a filled entry to see where it comes from.",
    };
    tell(step?.text ?? ends[stop] ?? outside, formula());
    const hulls = answer.steps.map(({ nodes, index }) => {
      const state = index === stop ? "is-current" : index > stop ? "is-waiting" : "";
      return { nodes, classes: `${scene.colourOf(nodes[0] ?? 1, nodes.at(-1) ?? 1)} ${state}` };
    });
    const values = worked && [{ ...worked, text: read(worked.i, worked.j)?.text ?? "" }];
    const path: Edge[] = worked ? [[worked.i, worked.j]] : [];
    const rings = worked ? [worked.k] : step?.separator ? [step.separator] : [];
    scene.draw({ focus: [], edges, hulls, rings, strong: path, values });
    if (step) {
      showDetails([
        step.soFar?.length
          ? spectrum("Eigenvalues so far", step.soFar)
          : spectrum("Eigenvalues of this clique", step.eigenvalues),
        factors("Factors of this clique", step, scene.label),
      ]);
    } else if (stop === AFTER) {
      const whole = answer.eigenvaluesOf === "matrix";
      const title = whole ? "Eigenvalues" : `Eigenvalues of ${answer.window.rows.length} rows near those in sight`;
      showDetails([
        spectrum(title, answer.eigenvalues, whole ? answer.rank : undefined),
        factors("Factors", answer, scene.label),
      ]);
    } else showDetails([]);
    scene.grid.paint();
  }

  return {
    start: () =>
      scene.player.load(
        {
          stops: () => [BEFORE, ...answer.steps.map(({ index }) => index), AFTER],
          name: (at) => (at === BEFORE ? "Given" : at === AFTER ? "Complete" : `${at + 1} of ${answer.stepCount}`),
          show(at) {
            stop = at;
            worked = example();
            const nodes = new Set(stepAt(at)?.nodes);
            scene.grid.reveal(
              at === BEFORE ? (answer.order[0] ?? 0) : (answer.order.findLast((v) => nodes.has(v)) ?? 0),
            );
            render();
          },
        },
        AFTER,
      ),
    /** Takes another window of the same completion. */
    move(next: Completed): void {
      [answer, read] = [next, reader(next, computed)];
      worked = example();
      scene.player.refresh();
      render();
    },
    picks(i: number, j: number): void {
      worked = work(i, j) ?? example();
      render();
    },
    cell(i: number, j: number): Cell {
      const entry = read(i, j);
      if (!entry) return { text: "…", classes: "is-open" };
      if (!entry.given && entry.step > stop) return { text: "?", classes: "is-open" };
      const is = (a: number, b: number) => pairKey(a, b) === pairKey(i, j);
      const classes = [
        entry.given ? `is-given ${scene.colourOf(i, j)}` : "is-filled",
        !entry.given && entry.step === stop && "is-new",
        worked && is(worked.i, worked.j) && "is-worked",
        worked && [worked.i, worked.j, worked.k].some((node) => is(node, worked?.k ?? 0)) && "is-used",
      ];
      return { text: entry.text, title: entry.title, classes: classes.filter(Boolean).join(" ") };
    },
  };
}

/** Looks an entry up in the window, either way round. */
function reader({ window }: Completed, computed: boolean) {
  const places = (nodes: number[]) => new Map(nodes.map((node, at) => [node, at]));
  const [rows, columns] = [places(window.rows), places(window.columns)];
  const largest = computed ? Math.max(...window.values.flat()) : 0;
  function find(i: number, j: number) {
    const [r = -1, c = -1] = [rows.get(i), columns.get(j)];
    const value = window.values[r]?.[c];
    if (value === undefined) return;
    const fraction = window.exact?.[r]?.[c] ?? "";
    const exact = fraction !== "" && fraction.length <= LONGEST_FRACTION;
    const text = exact ? written(fraction) : rounded(value, largest);
    const title = fraction || formatValue(value, 10);
    return { value, exact, text, title, given: window.given[r]?.[c], step: window.step[r]?.[c] ?? 0 };
  }
  return (i: number, j: number) => find(i, j) ?? find(j, i);
}

/** The completion of the problem's DNN solution. */
export async function showSolution(scene: Scene): Promise<void> {
  const answer = await scene.ask<Completion>("completion/solution");
  if (!scene.live) return;
  scene.clear();
  say(answer.message, answer.status === "completed" ? "good" : "plain");
  if (answer.status !== "completed") return;
  const { order } = answer;
  const { aggregated, correlative, fill } = scene.structure;
  const filling = createFilling(
    scene,
    answer,
    [aggregated, correlative, fill].flatMap((list) => list ?? []),
    true,
  );
  let held: Range[] = [0, 1].map(() => [0, WHOLE]);
  let [timer, latest] = [0, 0];

  /** Fetches the window around what is in sight, once the scrolling rests. */
  function sees(...wanted: Range[]): void {
    clearTimeout(timer);
    const mine = ++latest;
    const covers = ([from, to]: Range, [start, end]: Range = [0, 0]) =>
      start <= Math.max(0, from - LOOKAHEAD) && Math.min(order.length, to + LOOKAHEAD) <= end;
    if (wanted.every((range, k) => covers(range, held[k]))) return;
    const around = wanted.map(([from, to]): Range => {
      const start = Math.max(0, Math.min(order.length - WHOLE, Math.floor((from + to - WHOLE) / 2)));
      return [start, start + WHOLE];
    });
    timer = setTimeout(async () => {
      if (!scene.live) return;
      const [rows, columns] = around.map((range) => order.slice(...range));
      const next = await scene
        .ask<Completion>("completion/solution", { rows, columns })
        .catch((error) => ({ status: "unavailable" as const, message: messageOf(error) }));
      if (!scene.live || mine !== latest) return;
      say(next.message, next.status === "completed" ? "good" : "bad");
      if (next.status !== "completed") return;
      held = around;
      filling.move(next);
    }, FETCH_PAUSE_MS);
  }

  function cell(i: number, j: number): Cell {
    const found = filling.cell(i, j);
    return found.classes?.includes("is-given") ? { ...found, clique: scene.cliqueOf(i, j) } : found;
  }

  scene.grid.show({ order, label: scene.label, cell, sees, picks: filling.picks });
  filling.start();
}
