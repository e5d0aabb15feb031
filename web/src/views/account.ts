// How the values of the top cliques make up the DNN value. A clique's η leaves out the objective's constant,
// and belongs to the negated objective if the user maximises.
import { formatValue, toNumber } from "../lib/format";
import type { Result, Value } from "../protocol";
import { TOLERANCE } from "./values";

interface Account {
  tops: number;
  sum: number;
  constant: number;
  total: number;
  maximize: boolean;
}

/** Nothing if the values simply add up, or are not all finite. */
export function accountOf(result: Result | null | undefined): Account | undefined {
  const etas = (result?.cliques ?? []).filter(({ separator }) => separator <= 1);
  const sum = etas.reduce((all, { eta }) => all + toNumber(eta), 0);
  const [total, maximize] = [toNumber(result?.dnn), Boolean(result?.maximize)];
  const rest = total - (maximize ? -sum : sum);
  if (etas.length === 0 || !Number.isFinite(rest)) return undefined;
  const constant = Math.abs(rest) <= TOLERANCE * Math.max(1, Math.abs(sum)) ? 0 : rest;
  const tops = etas.filter(({ separator }) => separator === 1).length;
  return constant || (maximize && sum) ? { tops, sum, constant, total, maximize } : undefined;
}

const plus = (value: number, digits: number) => `${value < 0 ? "−" : "+"} ${formatValue(Math.abs(value), digits)}`;

/** The text on a clique that hangs from the constant. */
export const topLabel = ({ tops, constant, total, maximize }: Account, eta: Value | undefined): string =>
  tops === 1 && !maximize
    ? `${formatValue(eta, 4)} ${plus(constant, 4)} = ${formatValue(total, 4)}`
    : `η = ${formatValue(eta, 4)}`;

export function accountWords(result: Result | null | undefined): string {
  const account = accountOf(result);
  if (!account) return "";
  const { tops, sum, constant, total, maximize } = account;
  const share = `${tops === 1 ? "the top clique’s η" : "the sum of the top cliques’ η"}, ${formatValue(sum)}`;
  const rest = constant ? `, plus the objective’s constant, ${formatValue(constant)}` : "";
  return `The DNN value ${formatValue(total)} is ${maximize ? "minus " : ""}${share}${rest}.`;
}
