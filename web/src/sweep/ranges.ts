// The range of a parameter's slider and of its sweep.
import type { Parameter, Span } from "./protocol";

/** The least of 1, 2, 2.5 and 5 times a power of ten that is at least `size`. */
export function roundUp(size: number, leads = [1, 2, 2.5, 5]): number {
  const power = Math.floor(Math.log10(size));
  return [...leads, 10].map((lead) => Number(`${lead}e${power}`)).find((each) => each >= size * (1 - 1e-9)) ?? size;
}

const guesses = new Map<string, Span>();

export const forgetRanges = (): void => guesses.clear();

function guess({ value, integer }: Parameter): Span {
  const reach = value ? roundUp(2 * Math.abs(value), [1, 2, 5]) : 1;
  if (integer) return { from: Math.min(1, value), to: Math.max(2 * value, value + 5) };
  return { from: value > 0 ? 0 : -reach, to: reach };
}

/** The range in the text, or else a guess that stays for as long as it holds the value. */
export function rangeOf(parameter: Parameter): Span {
  const { name, value, min, max } = parameter;
  if (min !== undefined && max !== undefined && min < max) return { from: min, to: max };
  const before = guesses.get(name);
  const span = before && before.from <= value && value <= before.to ? before : guess(parameter);
  guesses.set(name, span);
  return span;
}

export function stepOf(parameter: Parameter): number {
  const { from, to } = rangeOf(parameter);
  return parameter.step || (parameter.integer ? 1 : roundUp((to - from) / 500, [1]));
}
