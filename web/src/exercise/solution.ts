import { type Child, html } from "../lib/dom";
import { portableLink } from "../share/links";
import { VERSION } from "../share/state";
import { plot } from "./plot";
import type { Answer, Field, Question, Solution } from "./protocol";
import { createQuestion } from "./question";
import { prose } from "./typeset";

/** A field's part of the answer; nothing for a field that is not asked, or a coefficient that stays. */
function describe({ label, type, options, initial }: Field, values?: string[], right?: boolean): Child[] {
  if (!values || (initial !== undefined && values[0] === initial)) return [];
  const words = values.map((value) => options?.find((option) => option.value === value)?.label ?? value);
  const text = words.join(type === "order" ? " → " : type === "choices" ? "; " : ", ");
  const shown = type === "edges" ? [text.replaceAll("-", "–")] : prose(text);
  const tick =
    right !== undefined &&
    html("span", { class: "ex-tick", role: "img", "data-right": right, "aria-label": right ? "Right" : "Not right" }, [
      right ? "✓" : "✕",
    ]);
  return [
    html("dt", {}, prose(label)),
    html("dd", {}, [...(text ? shown : [type === "choices" ? "none" : "left blank"]), tick]),
  ];
}

/** An answer as a list of its parts, each with its tick if it was judged. */
export const answerList = ({ fields }: Question, answer: Answer, parts: Record<string, boolean> = {}) =>
  html(
    "dl",
    { class: "ex-parts" },
    fields.flatMap((field) => describe(field, answer[field.name], parts[field.name])),
  );

export async function workedSolution(question: Question, solution: Solution): Promise<HTMLElement> {
  const { answer, steps, algebra } = solution;
  const start = { version: VERSION, step: { type: "start" } } as const;
  const href = algebra && (await portableLink({ filename: "exercise.qop", text: algebra, state: start }));
  const drawn = question.fields.some(({ name, type }) => /nodes|edges|order/.test(type) && answer[name]?.length);
  const view = drawn ? createQuestion(question, answer, () => {}) : undefined;
  view?.lock(true);
  return html("section", { class: "ex-solution", tabindex: -1, "aria-label": "Worked solution" }, [
    html("h2", {}, ["Worked solution"]),
    html(
      "ol",
      {},
      steps.map((step) => html("li", {}, prose(step))),
    ),
    view?.figure,
    solution.plot && plot(solution.plot),
    answerList(question, answer),
    href && html("a", { class: "button", href, target: "_blank", rel: "noreferrer" }, ["Open in the step player"]),
  ]);
}
