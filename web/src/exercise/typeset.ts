// Sets the server's plain text as MathML. It reads symbols only, and computes nothing.
import { type Child, html } from "../lib/dom";
import { bracket, mathml, operator, variable } from "../steps/mathml";
import type { Matrix } from "./protocol";

const TOKEN = /\d+\/\d+(?![\d.^])|\d+(?:\.\d+)?(?:e[-+]?\d+)?|[\p{L}_][\p{L}\d_]*|\^\d+|[<>]=|\S/gu;
const SIGNS: Record<string, string> = { "-": "−", "<=": "≤", ">=": "≥", "^2": "²" };
const INFIX = /^[-+−=<>≤≥≠×·]|^[<>]=$/;
const KEYWORD = /^(minimi[sz]e|maximi[sz]e|subject to|binary|free)\b\s*/;

const number = (text: string) => mathml("mn", [text]);
const thin = () => mathml("mspace", [], { width: "0.15em" });

function name(text: string): Element {
  const [, base, index] = /^(\p{L}+)_(\w+)$/u.exec(text) ?? [];
  return base && index ? mathml("msub", [variable(base), variable(index)]) : variable(text);
}

/** A formula as one <math> for each term, so that lines can break between terms. */
export function formula(text: string): Element[] {
  const terms: Element[][] = [];
  let term: Element[] = [];
  let [afterOperand, depth] = [false, 0];
  const tokens: string[] = text.match(TOKEN) ?? [];
  for (const [i, token] of tokens.entries()) {
    const base = term.at(-1);
    if (base && /^(\^\d+|²)$/.test(token)) {
      term[term.length - 1] = mathml("msup", [base, number(token === "²" ? "2" : token.slice(1))]);
    } else if (INFIX.test(token)) {
      const sign = SIGNS[token] ?? token;
      if (afterOperand && depth === 0) {
        terms.push(term);
        term = [];
      }
      term.push(afterOperand ? operator(sign) : mathml("mo", [sign], { form: "prefix", lspace: 0, rspace: 0 }));
      afterOperand = false;
    } else if (token === "*") {
      // Side by side, two numbers would read as one.
      term.push(/^[\d-]/.test(tokens[i + 1] ?? "") ? operator("·") : thin());
      afterOperand = false;
    } else if (/^[\p{L}\d_]/u.test(token)) {
      if (afterOperand) term.push(thin());
      const parts = token.split("/");
      if (parts.length === 2) term.push(mathml("mfrac", parts.map(number)));
      else term.push(/^\d/.test(token) ? number(token) : name(token));
      afterOperand = true;
    } else {
      depth += Number(token === "(") - Number(token === ")");
      term.push(bracket(token));
      afterOperand = token === ")" || token === "}";
    }
  }
  return [...terms, term].map((parts) => mathml("math", parts));
}

// In a sentence, a formula is a set such as {a, b}, or numbers and single letters joined by signs.
const LETTER = String.raw`(?:[A-Za-z]_\w+|[A-Za-z]\d*)(?![\p{L}\d'’])`;
const ATOM = String.raw`\(*(?:\d+(?:[./]\d+)?(?![\p{L}\d])|${LETTER})(?:\)|\^\d|²)*`;
const TERM = `${ATOM}(?:[ *]${ATOM})*`;
const RUN = new RegExp(
  String.raw`\{[^{}]{1,60}\}|(?<![\p{L}\d'’)/^-])[-−]?${TERM}(?: (?:[-+−=<>≤≥≠×·]|[<>]=) [-−]?${TERM})*`,
  "gu",
);
const MARKED = /[{^²*_=<>≤≥+×·]| [-−] /;

/** A sentence with its formulas set. Whatever is not plainly a formula stays text. */
export function prose(text: string): Child[] {
  const parts: Child[] = [];
  const plain = (words: string) => words.replace(/(?<=^|[\s(])-(?=\d)/g, "−");
  let done = 0;
  for (const { 0: run, index } of text.matchAll(RUN)) {
    if (!MARKED.test(run)) continue;
    parts.push(plain(text.slice(done, index)), html("span", { class: "ex-math" }, formula(run)));
    done = index + run.length;
  }
  return [...parts, plain(text.slice(done))];
}

/** A problem in the algebra form, with its keywords in the margin. */
export function problem(algebra: string): HTMLElement {
  const rows: Child[] = [];
  let keyword = "";
  for (const raw of algebra.split("\n")) {
    const line = raw.replace(/#.*/, "").trim();
    keyword = KEYWORD.exec(line)?.[1] ?? keyword;
    const rest = line.replace(KEYWORD, "");
    if (!rest) continue;
    const listed = keyword === "binary" || keyword === "free";
    rows.push(
      html("span", { class: "ex-keyword" }, [keyword]),
      html("span", { class: "ex-math" }, formula(listed ? rest.replace(/[\s,]+/g, ", ") : rest)),
    );
    keyword = "";
  }
  return html("div", { class: "ex-problem", role: "group", "aria-label": "The problem" }, rows);
}

export function matrix({ labels, cells }: Matrix): HTMLElement {
  const head = (scope: string, label = "") => html("th", { scope }, [label]);
  const cell = (text: string) => {
    if (text === "?") return html("td", { class: "is-asked" }, ["?"]);
    if (text) return html("td", { class: "ex-math" }, formula(text));
    return html("td", { class: "is-blank" }, [html("span", { class: "visually-hidden" }, ["not specified"])]);
  };
  return html("table", { class: "ex-matrix", "aria-label": "The partial matrix" }, [
    html("tr", {}, [html("td"), ...labels.map((label) => head("col", label))]),
    ...cells.map((row, i) => html("tr", {}, [head("row", labels[i]), ...row.map(cell)])),
  ]);
}
