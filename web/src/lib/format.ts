import type { Equivalence, Interval, Value } from "../protocol";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Unknown becomes NaN. */
export function toNumber(value: Value | undefined): number {
  if (value === "inf") return Infinity;
  if (value === "-inf") return -Infinity;
  return value ?? Number.NaN;
}

/** Shows a value to `digits` significant digits, with a true minus sign. */
export function formatValue(value: Value | undefined, digits = 6): string {
  const number = toNumber(value);
  if (Number.isNaN(number)) return "unknown";
  if (!Number.isFinite(number)) return number > 0 ? "+∞" : "−∞";
  const sign = number < 0 ? "−" : "";
  const size = Number(Math.abs(number).toPrecision(digits));
  if (size === 0 || (size >= 1e-4 && size < 10 ** digits)) return sign + size;
  const [mantissa, exponent = ""] = size.toExponential().replace("+", "").split("e");
  const power = exponent.replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
  return `${sign}${mantissa}×10${power}`;
}

export function formatInterval({ lower, upper }: Interval, digits = 6): string {
  const [from, to] = [formatValue(lower, digits), formatValue(upper, digits)];
  if (from === to) return from;
  const [open, close] = [!(toNumber(lower) > -Infinity), !(toNumber(upper) < Infinity)];
  if (open && close) return "unknown";
  if (open) return `≤ ${to}`;
  return close ? `≥ ${from}` : `${from} to ${to}`;
}

/** Gives the negative numbers of a sentence a true minus sign. */
export const withMinus = (text: string): string => text.replace(/(^|[\s(])-(?=\d)/g, "$1−");

export const allEqual = (verdict: Equivalence): boolean => verdict === "theorem" || verdict === "observed";

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function truncate(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
