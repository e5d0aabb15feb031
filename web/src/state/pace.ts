// How soon a typed text is solved.
import type { Source } from "../protocol";
import type { Run } from "./app";

/** A run that took longer than this, or a longer text, is not solved at every keystroke. */
const QUICK = { seconds: 0.5, characters: 250_000 };
/** A number that is no part of a name, and a coefficient, which may also be left out. */
const NUMBER = /(?<![\p{L}\d_.])[\d.]+/gu;
const COEFFICIENT = /(?<![\p{L}\d_.^])0 *(?=[\p{L}(])/gu;

export const typingPause = ({ text }: Source): number => (text.length < 2000 ? 150 : 350);

const skeleton = (text: string) => text.replace(NUMBER, "0").replace(COEFFICIENT, "").replace(/ +/g, " ");

/** Whether two texts differ only in their numbers. Only the lines from the first to the last change are read. */
export function sameButNumbers(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const changed = (text: string) => {
    const end = text.indexOf("\n", text.length - tail);
    return text.slice(text.slice(0, head).lastIndexOf("\n") + 1, end < 0 ? undefined : end);
  };
  return skeleton(changed(a)) === skeleton(changed(b));
}

/** A changed number needs no pause: unlike half a name or half a term, half a number still reads and draws the same. */
export function isQuickEdit(run: Run | null, { text }: Source): boolean {
  const last = run?.events.at(-1);
  if (!run || last?.type !== "result" || last.result.timing.seconds > QUICK.seconds) return false;
  return text.length <= QUICK.characters && sameButNumbers(run.source.text, text);
}
