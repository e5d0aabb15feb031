// MathML built from DOM nodes. A browser never breaks a line inside <math>, so each term is one of its own.
import { type Child, fill, setAttributes } from "../lib/dom";
import { formatValue, toNumber } from "../lib/format";
import type { Value } from "../protocol";

const LARGEST_DENOMINATOR = 100;
const DIGITS = 5;

export function mathml(tag: string, children: Child[], attributes: Record<string, string | number | undefined> = {}) {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  setAttributes(element, attributes);
  return fill(element, children);
}

export const operator = (sign: string) => mathml("mo", [sign], { form: "infix" });
export const bracket = (sign: string) => mathml("mo", [sign], { stretchy: "false" });
const unaryMinus = () => mathml("mo", ["−"], { form: "prefix", lspace: 0, rspace: 0 });

/** p and q if the number is exactly the double nearest p/q, and no short decimal says it as well. */
export function exactFraction(size: number): [number, number] | null {
  if (Number(size.toPrecision(DIGITS)) === size || size > 1e4) return null;
  for (let q = 2; q <= LARGEST_DENOMINATOR; q++) {
    const p = Math.round(size * q);
    if (p / q === size) return [p, q];
  }
  return null;
}

/** A number without its sign. */
export function magnitude(value: Value): Element {
  const size = Math.abs(toNumber(value));
  const fraction = exactFraction(size);
  if (!fraction) return mathml("mn", [formatValue(size, DIGITS)]);
  return mathml(
    "mfrac",
    fraction.map((part) => mathml("mn", [String(part)])),
  );
}

/** The sign before a term; the first of a sum has none unless it is negative. */
export function sign(value: Value, first: boolean): Child {
  const negative = toNumber(value) < 0;
  return first ? negative && unaryMinus() : operator(negative ? "−" : "+");
}

export const signed = (value: Value, first = true): Child[] => [sign(value, first), magnitude(value)];

/** A value that the solver computed. It is never known to be exact, so it is never a fraction. */
export function computed(value: Value, first = true): Child[] {
  return [sign(value, first), mathml("mn", [formatValue(Math.abs(toNumber(value)), DIGITS)])];
}

/** x12 gets a subscript, and a label that is a phrase or a formula gets brackets. */
export function variable(label: string): Element {
  const name = (text: string) => mathml("mi", [text], { mathvariant: "normal" });
  const [, letter, index] = /^(\p{L})(\d+)$/u.exec(label) ?? [];
  if (letter && index) return mathml("msub", [name(letter), mathml("mn", [index])]);
  return /[\s+\-−]/.test(label) ? mathml("mrow", [bracket("("), name(label), bracket(")")]) : name(label);
}

function square(base: Element): Element {
  const two = mathml("mn", ["2"]);
  return base.localName === "msub" ? mathml("msubsup", [...base.children, two]) : mathml("msup", [base, two]);
}

/** The product of no, one or two variables. */
export function product(labels: string[]): Element[] {
  const [first, second] = labels;
  const thin = () => mathml("mspace", [], { width: "0.15em" });
  if (first !== undefined && first === second) return [thin(), square(variable(first))];
  return labels.flatMap((label) => [thin(), variable(label)]);
}
