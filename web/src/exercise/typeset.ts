// Sets the server's plain text as MathML. It reads symbols only, and computes nothing.
import { type Child, html } from "../lib/dom";
import { withMinus } from "../lib/format";
import { bracket, mathml, operator, variable } from "../steps/mathml";
import type { Matrix } from "./protocol";

const TOKEN =
  /\[[-−\d./?]+\]|(?<!\/)\d+\/\d+(?![\d.^²])|\d+(?:\.\d+)?(?:e[-+]?\d+)?|[\p{L}_][\p{L}\d_]*|\^\d+|[<>]=|\S/gu;
const SIGNS: Record<string, string> = { "-": "−", "<=": "≤", ">=": "≥" };
const INFIX = /^[-+−=<>≤≥≠×]/;
const KEYWORD = /^(minimi[sz]e|maximi[sz]e|subject to|variables|binary|integer|free)\b\s*/;

const number = (text: string) => mathml("mn", [text]);
const dot = () => mathml("mo", ["·"], { lspace: "0.1em", rspace: "0.1em" });
const thin = () => mathml("mspace", [], { width: "0.15em" });

function name(text: string): Element {
  const [, base, index] = /^(\p{L}+)_(\w+)$/u.exec(text) ?? [];
  return base && index ? mathml("msub", [variable(base), variable(index)]) : variable(text);
}

/** A formula as one <math> for each term, so that lines can break between terms. "[2]" is an editable 2. */
export function formula(text: string): Element[] {
  const terms: Element[][] = [];
  let term: Element[] = [];
  let [afterOperand, depth] = [false, 0];
  const tokens: string[] = text.match(TOKEN) ?? [];
  for (const [i, token] of tokens.entries()) {
    const base = term.at(-1);
    if (base && /^(\^\d+|²)$/.test(token)) {
      term[term.length - 1] = mathml("msup", [base, number(token === "²" ? "2" : token.slice(1))]);
    } else if (/^\[.+\]$/.test(token)) {
      term.push(mathml("mn", [token.slice(1, -1).replace("-", "−")], { class: "ex-editable" }));
      afterOperand = true;
    } else if (INFIX.test(token)) {
      const sign = SIGNS[token] ?? token;
      if (afterOperand && depth === 0) {
        terms.push(term);
        term = [];
      }
      term.push(afterOperand ? operator(sign) : mathml("mo", [sign], { form: "prefix", lspace: 0, rspace: 0 }));
      afterOperand = false;
    } else if (token === "*" || token === "·") {
      // Side by side, two numbers would read as one.
      term.push(token === "·" || /^[-−\d]/.test(tokens[i + 1] ?? "") ? dot() : thin());
      afterOperand = false;
    } else if (/^[\p{L}\d_]/u.test(token)) {
      if (afterOperand) term.push(/^\d/.test(token) ? dot() : thin());
      const parts = token.split("/");
      if (parts.length === 2) term.push(mathml("mfrac", parts.map(number)));
      else term.push(/^\d/.test(token) ? number(token) : name(token));
      afterOperand = true;
    } else {
      depth += Number(token === "(") - Number(token === ")");
      term.push(token === "," ? bracket(token) : mathml("mo", [token], { stretchy: "false", lspace: 0, rspace: 0 }));
      afterOperand = token === ")" || token === "}";
    }
  }
  return [...terms, term].map((parts) => mathml("math", parts));
}

// In a sentence, a formula is a set such as {a, b}, or numbers, single letters and entries such as Q(a, b) joined by signs.
const LETTER = String.raw`(?:[A-Z]\(\w+, \w+\)|[A-Za-z]_\w+|[A-Za-zηφ]\d*)(?![\p{L}\d'’])`;
const ATOM = String.raw`\(*(?:\d+(?:[./]\d+)?(?![\p{L}\d])|${LETTER})(?:\)|\^\d|²)*`;
const TERM = `${ATOM}(?:[ *·]${ATOM})*`;
const RUN = new RegExp(
  String.raw`\{[^{}]{1,60}\}|(?<![\p{L}\d'’)/^-])[-−]?${TERM}(?: (?:[-+−=<>≤≥≠×·]|[<>]=) [-−]?${TERM})*`,
  "gu",
);
const LONGEST_UNBROKEN = 20;
const MARKED = /[{^²*_=<>≤≥+×·]| [-−] |^[A-Z]\(/;

/** A sentence with its formulas set. Whatever is not plainly a formula stays text. */
export function prose(text: string): Child[] {
  const parts: Child[] = [];
  let done = 0;
  for (const { 0: run, index } of text.matchAll(RUN)) {
    if (!MARKED.test(run)) continue;
    parts.push(
      withMinus(text.slice(done, index)),
      html("span", { class: run.length > LONGEST_UNBROKEN ? "ex-math" : "ex-math is-whole" }, formula(run)),
    );
    done = index + run.length;
  }
  return [...parts, withMinus(text.slice(done))];
}

/** The objective, the constraints and the declarations, each on one line however the text was wrapped. */
function statements(algebra: string): { keyword: string; text: string }[] {
  const rows: { keyword: string; text: string }[] = [];
  for (const raw of algebra.split("\n")) {
    const line = raw.replace(/#.*/, "").trim();
    const keyword = KEYWORD.exec(line)?.[1] ?? "";
    const [text, last] = [line.replace(KEYWORD, ""), rows.at(-1)];
    const unfinished = last && (!/[=<>≤≥]/.test(last.text) || /[-+=]$/.test(last.text) || /^[+=<>]/.test(text));
    if (!keyword && unfinished) last.text = `${last.text} ${text}`.trim();
    else if (line) rows.push({ keyword, text });
  }
  return rows;
}

/** A problem in the algebra form, with its keywords in the margin. */
export function problem(algebra: string): HTMLElement {
  const row = ({ keyword, text }: { keyword: string; text: string }) => [
    html("span", { class: "ex-keyword" }, [keyword]),
    html(
      "span",
      { class: "ex-math" },
      formula(/^(variables|binary|integer|free)$/.test(keyword) ? text.replace(/[\s,]+/g, ", ") : text),
    ),
  ];
  return html("div", { class: "ex-problem" }, statements(algebra).flatMap(row));
}

export function matrix({ labels, cells }: Matrix): HTMLElement {
  const head = (scope: string, label = "") => html("th", { scope }, [label]);
  const cell = (text: string) => {
    if (text === "?") return html("td", { class: "is-asked" }, ["?"]);
    if (text) return html("td", { class: "ex-math" }, formula(text));
    return html("td", { class: "is-blank" }, [html("span", { class: "visually-hidden" }, ["not specified"])]);
  };
  return html("table", { class: "ex-matrix", "aria-label": "The matrix" }, [
    html("tr", {}, [html("td"), ...labels.map((label) => head("col", label))]),
    ...cells.map((row, i) => html("tr", {}, [head("row", labels[i]), ...row.map(cell)])),
  ]);
}
