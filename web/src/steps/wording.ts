import { withMinus } from "../lib/format";
import type { Structure } from "../protocol";
import { ruleName } from "./rules";

/**
 * Puts a sentence of the solver in the page's notation: a true minus sign, capitals for rules, and 1 for the constant,
 * which a matrix-form problem and its result call x1 or by a label of its own.
 */
export function typeset(text: string, structure: Structure | null): string {
  const label = structure?.nodes[0]?.label ?? "1";
  const named = text.split(`{${label},`).join("{1,").split(`{${label}}`).join("{1}");
  // A label without a digit might be a word of the sentence, so it is replaced only in a clique's name.
  const bare = /\d/.test(label) ? named.replace(/[\p{L}\d_]+/gu, (word) => (word === label ? "1" : word)) : named;
  const rules = (list: string) => list.replace(/\w+/g, (name) => ruleName({ name }));
  return withMinus(bare).replace(/(?<=rules? \()[a-z, ]+(?=\))/, rules);
}
