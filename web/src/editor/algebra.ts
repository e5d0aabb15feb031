// Light highlighting of the algebra form and its LaTeX, which also suits LP files. The server is the only parser.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const KEYWORD =
  /^(?:(?:min|max)(?:imi[sz]e)?|subject\s+to|such\s+that|s\.t\.|variables|binary|binaries|integers?|generals?|free|bounds|end)(?![\p{L}\p{N}_])/iu;
const NOTATION =
  /^(?:param(?:eter)?s?|let|const|set|var|for(?:all)?|in|if|then|else|where|step|by|mod|and|or|not)(?![\p{L}\p{N}_])|^[∀∈]/u;
const FUNCTION =
  /^(?:sum(?![\p{L}\p{N}])(?!_\p{L}{2})|[∑Σ]|@\p{L}{4,}|(?:sum_squares|quad_form|dot|trace|diag|norm|abs|ones|zeros|eye|sqrt|exp|log|sin|cos|tan|range)(?=\())/u;
/** A backslash starts a comment in an LP file, whose first line is often "\Problem name". */
const COMMAND = /^\\(?!Problem)[a-zA-Z]+/;
const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;

const language = StreamLanguage.define({
  startState: () => ({ tex: false }),
  token(stream, state) {
    if (stream.eatSpace()) return null;
    if (stream.match(COMMAND)) {
      state.tex = true;
      return "macroName";
    }
    if (state.tex && stream.match(/^\\./)) return "operator";
    if (stream.match(/^[#\\].*/) || ((state.tex || stream.sol()) && stream.match(/^%.*/))) return "comment";
    if (stream.match(KEYWORD) || stream.match(NOTATION)) return "keyword";
    if (stream.match(FUNCTION)) return "macroName";
    if (stream.match(/^\.{2,}/)) return "operator";
    if (stream.match(/^(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/i)) return "number";
    if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) return null;
    stream.next();
    return "operator";
  },
  languageData: { commentTokens: { line: "#" } },
});

const style = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.macroName, color: "var(--accent)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.operator, color: "var(--muted)" },
]);

export const algebra: Extension = [language, syntaxHighlighting(style)];

/** Tints the given variables wherever they are in sight. */
export function markNames(names: Set<string>): Extension {
  const mark = Decoration.mark({ class: "cm-clique" });
  const matcher = new MatchDecorator({
    regexp: new RegExp(`#.*|${NAME.source}`, "gu"),
    decoration: ([name]) => (names.has(name) ? mark : null),
  });
  return EditorView.decorations.of((view) => matcher.createDeco(view));
}
