// A gap question's problem and graph, with the student's coefficients in place of its own.
// A field's name tells its term: "square-g" is g^2, "ab" is a*b, and "bound" is the last right-hand side.
import type { Answer, Field } from "./protocol";

const NUMBER = /^[-−]?(\d+[.,]?\d*|[.,]\d+)(\/\d+)?$/;

/** The typed number, or "?" while it is anything else. */
function typedIn(answer: Answer, { name }: Field): string {
  const text = (answer[name]?.[0] ?? "").trim().replace(/ *\/ */, "/");
  return NUMBER.test(text) ? text.replace(",", ".") : "?";
}

const editable = (fields: Field[]) => fields.filter(({ initial }) => initial !== undefined);

function factorsOf({ name }: Field): [string, string] | undefined {
  const [, square, u = square, v = square] = /^(?:square-([a-z])|([a-z])([a-z]))$/.exec(name) ?? [];
  return u && v ? [u, v] : undefined;
}

/** The algebra with each editable coefficient in square brackets. A term that it omits as 0 is added. */
export function editedAlgebra(algebra: string, fields: Field[], answer: Answer): string {
  let text = algebra;
  for (const field of editable(fields)) {
    const [slot, factors] = [`[${typedIn(answer, field)}]`, factorsOf(field)];
    if (field.name === "bound") text = text.replace(/>= \d* ?([a-z]?)\s*$/, `>= ${slot} $1\n`);
    if (!factors) continue;
    const [u, v] = factors;
    const monomial = u === v ? `${u}^2` : `${u}*${v}`;
    const term = new RegExp(String.raw`(\d+ )?${monomial.replace(/[*^]/, "\\$&")}(?=[^]*subject to)`);
    text = term.test(text)
      ? text.replace(term, `${slot} ${monomial}`)
      : text.replace("subject to", `  + ${slot} ${monomial}\nsubject to`);
  }
  return text;
}

/** The products that the answer brings into the objective, and those that it takes out. */
export function editedEdges(fields: Field[], answer: Answer) {
  const edges = { added: [] as [string, string][], removed: [] as [string, string][] };
  for (const field of editable(fields)) {
    const [factors, typed] = [factorsOf(field), typedIn(answer, field)];
    if (!factors || factors[0] === factors[1] || typed === "?") continue;
    const absent = !/^[^/]*[1-9]/.test(typed);
    if (absent !== (field.initial === "0")) edges[absent ? "removed" : "added"].push(factors);
  }
  return edges;
}
