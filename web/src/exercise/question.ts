// A question with its controls. It holds the answer as it is being made, and knows nothing of grading.
import "./question.css";
import { fill, html, setAttributes, setText } from "../lib/dom";
import { button } from "./controls";
import { colourOf, createDrawing, type Tool } from "./drawing";
import { editedAlgebra, editedEdges } from "./edited";
import { createControl, toggled } from "./fields";
import type { Answer, Field, Question } from "./protocol";
import { matrix, problem, prose } from "./typeset";
import { wording } from "./wording";

const TOOLS: Record<Tool, { name: string; help: string }> = {
  nodes: { name: "Select nodes", help: "Tap a node to select it, and again to let it go." },
  edges: { name: "Add edges", help: "Tap two nodes to join them, or drag from one to the other." },
  order: { name: "Order cliques", help: "Tap the cliques in order, first to last." },
};

const toolOf = (field?: Field) => (field && field.type in TOOLS ? (field.type as Tool) : undefined);

export function createQuestion(question: Question, start: Answer, changed: (answer: Answer) => void) {
  const { fields, graph } = question;
  const values = new Map(fields.map(({ name, initial }) => [name, start[name] ?? (initial ? [initial] : [])]));
  const cliques = fields.find(({ type }) => type === "order")?.options ?? [];
  let active: Field | undefined;
  let from: string | undefined;
  let locked = false;
  let marked: { answer: Answer; parts: Record<string, boolean> } = { answer: {}, parts: {} };

  const get = ({ name }: Field) => values.get(name) ?? [];
  const isAsked = ({ when }: Field): boolean =>
    !when || fields.some((other) => other.name === when.field && isAsked(other) && get(other).includes(when.is));
  const answer = (): Answer => Object.fromEntries(fields.filter(isAsked).map((field) => [field.name, get(field)]));

  function set(field: Field, next: string[]): void {
    values.set(field.name, next);
    from = undefined;
    render();
    changed(answer());
  }

  function activate(field: Field): void {
    [active, from] = [field, undefined];
    render();
  }

  function join(a: string, b: string): void {
    if (!active) return;
    const exists = graph?.edges?.some((edge) => edge.includes(a) && edge.includes(b));
    from = undefined;
    if (a === b) render();
    else if (exists) render(`${a} and ${b} are joined already.`);
    else set(active, toggled(get(active), [a, b].sort().join("-")));
  }

  function tapNode(label: string): void {
    if (active?.type === "nodes") set(active, toggled(get(active), label).sort());
    else if (active?.type !== "edges") return;
    else if (from !== undefined) join(from, label);
    else {
      from = label;
      render(`Now tap the node to join to ${label}.`);
    }
  }

  const drawing =
    graph &&
    createDrawing(graph, cliques, {
      node: tapNode,
      drag: join,
      clique: (value) => !locked && active?.type === "order" && set(active, toggled(get(active), value)),
    });
  const controls = fields.map((field) => ({
    field,
    tick: html("span", { class: "ex-tick", role: "img" }),
    ...createControl(field, {
      get: () => get(field),
      set: (next) => set(field, next),
      activate() {
        activate(field);
        drawing?.element.scrollIntoView({ block: "nearest" });
        drawing?.element.querySelector<SVGElement>("[tabindex]")?.focus({ preventScroll: true });
      },
      colourOf: (nodes) => colourOf(graph, cliques, nodes),
    }),
  }));
  for (const { element, tick } of controls) element.append(tick);
  const tools = fields.flatMap((field) => {
    const tool = toolOf(field);
    return tool ? [{ field, element: button("", [TOOLS[tool].name], () => activate(field)) }] : [];
  });
  const toolbar = html(
    "div",
    { class: "segmented", role: "group", "aria-label": "What a tap does" },
    tools.map(({ element }) => element),
  );
  const help = html("p", { class: "ex-note", role: "status" });
  const inputs = html(
    "fieldset",
    { class: "ex-fields", "aria-label": "Your answer" },
    controls.map(({ element }) => element),
  );

  const algebra = html("div");

  function render(message?: string): void {
    const asked = fields.filter(isAsked);
    const drawn = asked.filter(toolOf);
    if (!active || !drawn.includes(active)) active = drawn[0];
    const picked = (type: Tool) => asked.filter((field) => field.type === type).flatMap(get);
    const tool = locked ? undefined : toolOf(active);
    const edges = picked("edges").map((edge) => edge.split("-") as [string, string]);
    const { added, removed } = editedEdges(fields, answer());
    drawing?.show({ tool, from, nodes: picked("nodes"), edges: [...edges, ...added], removed, order: picked("order") });
    if (question.algebra) fill(algebra, [problem(editedAlgebra(question.algebra, fields, answer()))]);
    toolbar.hidden = locked || drawn.length < 2;
    for (const { field, element } of tools) {
      setAttributes(element, { hidden: !drawn.includes(field), "aria-pressed": String(field === active) });
    }
    setText(help, message ?? (tool ? TOOLS[tool].help : ""));
    inputs.disabled = locked;
    for (const { field, element, show, tick } of controls) {
      // A tick stays for as long as its part is unchanged.
      const right =
        String(marked.answer[field.name] ?? []) === String(get(field)) ? marked.parts[field.name] : undefined;
      setAttributes(tick, {
        hidden: right === undefined,
        "data-right": right,
        "aria-label": right ? "Right" : "Not right",
      });
      setText(tick, right ? "✓" : "✕");
      element.hidden = !asked.includes(field);
      element.classList.toggle("is-active", !locked && field === active);
      show(get(field));
    }
  }
  render();

  // A wide matrix or a long problem scrolls, which the keyboard must be able to do too.
  const scroller = (label: string, content: HTMLElement) =>
    html("div", { class: "ex-scroll", tabindex: 0, role: "region", "aria-label": label }, [content]);
  const figure = drawing && html("div", { class: "ex-figure" }, [drawing.element, toolbar, help]);
  return {
    figure,
    statement: html("div", { class: "ex-statement" }, [
      ...(question.wording ?? []).map(wording),
      ...question.prompt.map((paragraph) => html("p", {}, prose(paragraph))),
      // What the answer is made from stands next to the controls: the drawing if it is tapped, and else the data.
      tools.length === 0 && figure,
      question.algebra && scroller("Problem", algebra),
      question.matrix && scroller("Matrix", matrix(question.matrix)),
      tools.length > 0 && figure,
    ]),
    inputs,
    answer,
    /** Ends the answering, or takes it up again. */
    lock(value: boolean): void {
      if (locked === value) return;
      [locked, from] = [value, undefined];
      render();
    },
    /** Marks the field that feedback speaks of, and turns the drawing to it. */
    blame(name?: string): void {
      for (const { field, element } of controls) {
        element.classList.toggle("is-blamed-field", field.name === name);
        if (field.name === name && toolOf(field)) activate(field);
      }
    },
    /** Shows which parts of an answer were right. */
    mark(answer: Answer, parts: Record<string, boolean>): void {
      marked = { answer, parts };
      render();
    },
    /** Replaces the answer, without calling `changed`. */
    put(next: Answer): void {
      for (const { name, initial } of fields) values.set(name, next[name] ?? (initial ? [initial] : []));
      render();
    },
  };
}
