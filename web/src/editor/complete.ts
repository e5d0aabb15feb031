// Completion that only offers: no key but Tab takes an offer, so typing, Enter and the arrows do what they always do.
import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  closeCompletion,
  moveCompletionSelection,
  startCompletion,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";

const MOST_OFFERED = 6;
/** Names are gathered from so many characters at the start of the text. */
const SEARCHED = 50_000;

const WORDS: Completion[] = Object.entries({
  minimize: "x^2 - x*y",
  maximize: "x*y",
  "subject to": "x + y = 1",
  param: "a = 1 in [0, 2]",
  sum: "(i in 1..n) x[i]",
  for: "i in 1..n",
  binary: "x, y",
  integer: "n",
  free: "x",
  var: "x{1..n} >= 0",
  set: "I = 1..n",
  where: "n = 5",
  step: "0.1",
  mod: "n",
  norm: "(x)^2",
  dot: "(c, x)",
  trace: "(Q)",
  diag: "(c)",
  ones: "(n)",
  sqrt: "(2)",
  "\\min": "",
  "\\max": "",
  "\\sum": "_{i=1}^{n}",
  "\\frac": "{1}{2}",
  "\\forall": "i",
  "\\leq": "",
  "\\geq": "",
  "\\top": "",
  "\\mathbb": "{R}",
}).map(([label, detail]) => ({ label, detail }));

export function completion(): Extension {
  /** The list was asked for with Ctrl+Space, and so may have the arrows. */
  let asked = false;

  function offer(context: CompletionContext): CompletionResult | null {
    const { state, pos, explicit } = context;
    asked = explicit;
    const word = context.matchBefore(/\\?\p{L}[\p{L}\p{N}_]*|\\/u) ?? { from: pos, text: "" };
    const inComment = state.sliceDoc(state.doc.lineAt(pos).from, pos).includes("#");
    const inWord = /[\p{L}\p{N}_]/u.test(state.sliceDoc(pos, pos + 1));
    if (state.readOnly || (!explicit && (word.text.length < 2 || inComment || inWord))) return null;
    const rest = `${state.sliceDoc(0, Math.min(word.from, SEARCHED))} ${state.sliceDoc(pos, SEARCHED)}`;
    const names = new Set(rest.replace(/#.*|\\\p{L}+|subject to/gu, "").match(/\p{L}[\p{L}\p{N}_]*/gu));
    for (const { label } of WORDS) names.delete(label);
    const all = [...[...names].map((label) => ({ label })), ...WORDS];
    // A word that is whole already needs nothing, and Tab then leaves the editor as usual.
    if (!explicit && all.some(({ label }) => label === word.text)) return null;
    const options = all.filter(({ label }) => label.startsWith(word.text));
    return { from: word.from, options: explicit ? options : options.slice(0, MOST_OFFERED), filter: false };
  }

  const keys = keymap.of([
    { key: "Ctrl-Space", run: startCompletion },
    { key: "Tab", run: acceptCompletion },
    { key: "Escape", run: closeCompletion },
    { key: "ArrowDown", run: (view) => asked && moveCompletionSelection(true)(view) },
    { key: "ArrowUp", run: (view) => asked && moveCompletionSelection(false)(view) },
  ]);
  return [autocompletion({ override: [offer], defaultKeymap: false, icons: false }), Prec.high(keys)];
}
