// A version of the worksheet, and its key, as pages to print.
import "../exercise/question.css";
import { createDrawing } from "../exercise/drawing";
import type { Answer, Field, Question } from "../exercise/protocol";
import { matrix, problem, prose } from "../exercise/typeset";
import { wording } from "../exercise/wording";
import { type Child, html, setAttributes } from "../lib/dom";
import type { Worksheet } from "./api";

const LONGEST_IN_A_ROW = 25;

const letterOf = (version: number) => String.fromCharCode(64 + version);

/** The students' drawing as a still picture, with the nodes and edges of `answer` marked. */
function figure({ graph, fields }: Question, answer: Answer = {}): Child {
  if (!graph) return null;
  const ignore = () => {};
  const cliques = fields.find(({ type }) => type === "order")?.options ?? [];
  const { element, show } = createDrawing(graph, cliques, { node: ignore, drag: ignore, clique: ignore });
  const picked = (type: Field["type"]) =>
    fields.filter((field) => field.type === type).flatMap(({ name }) => answer[name] ?? []);
  const edges = picked("edges").map((edge) => edge.split("-") as [string, string]);
  show({ nodes: picked("nodes"), edges, order: picked("order") });
  setAttributes(element, { role: "img" });
  return element;
}

/** A field as boxes to tick or number, or a line to write on. */
function blank(field: Field, fields: Field[]): HTMLElement {
  const { when, options = [] } = field;
  const choice = fields.find(({ name }) => name === when?.field)?.options?.find(({ value }) => value === when?.is);
  const label = html("span", { class: "paper-label" }, [
    choice && html("i", {}, ["If “", ...prose(choice.label), "”: "]),
    ...prose(field.label),
    field.initial !== undefined && ` (now ${field.initial.replace("-", "−")})`,
    field.type === "order" && " (number the boxes)",
  ]);
  const boxes = options.map((option) => html("span", { class: "paper-option" }, prose(option.label)));
  const room = boxes.length ? boxes : [html("span", { class: "paper-line" })];
  const listed = field.type !== "order" && options.some((option) => option.label.length > LONGEST_IN_A_ROW);
  return html("div", { class: listed ? "paper-field is-listed" : "paper-field", "data-type": field.type }, [
    label,
    ...room,
  ]);
}

function page(title: string, mark: string, content: Child[]): HTMLElement {
  return html("article", { class: "paper" }, [
    html("header", {}, [html("h2", {}, [title]), html("p", {}, [mark])]),
    ...content,
  ]);
}

const entry = (heading: string, text: Child[], picture: Child, after: Child[] = []) =>
  html("section", { class: "paper-question" }, [
    html("h3", {}, [heading]),
    html("div", { class: "paper-body" }, [html("div", { class: "paper-text" }, text), picture]),
    ...after,
  ]);

export function sheetPage({ assignment, version, questions }: Worksheet): HTMLElement {
  const name = html("div", { class: "paper-field" }, ["Name", html("span", { class: "paper-line" })]);
  const entries = questions.map(({ number, title, question }) => {
    const text = [
      ...(question.wording ?? []).map(wording),
      ...question.prompt.map((paragraph) => html("p", {}, prose(paragraph))),
      question.algebra && problem(question.algebra),
      question.matrix && matrix(question.matrix),
    ];
    const blanks = question.fields.map((field) => blank(field, question.fields));
    return entry(`${number}. ${title}`, text, figure(question), blanks);
  });
  return page(assignment.title, `Version ${letterOf(version)}`, [name, ...entries]);
}

export function keyPage({ assignment, version, questions }: Worksheet): HTMLElement {
  const entries = questions.map(({ number, title, question, solution }) => {
    const steps = solution.steps.map((step) => html("li", {}, prose(step)));
    const marked = question.fields.some(({ type }) => ["nodes", "edges", "order"].includes(type));
    const text = [html("p", { class: "paper-answer" }, prose(solution.short)), html("ol", {}, steps)];
    return entry(`${number}. ${title}`, text, marked && figure(question, solution.answer));
  });
  const note = html("p", {}, ["Where a question has several right answers, the key gives one of them."]);
  return page(`Key: ${assignment.title}`, `Version ${letterOf(version)}`, [note, ...entries]);
}
