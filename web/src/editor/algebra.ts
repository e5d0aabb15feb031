// Light highlighting of the algebra form, which also suits LP files. The server is the only parser.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const KEYWORD =
  /^(?:(?:min|max)(?:imi[sz]e)?|subject\s+to|such\s+that|s\.t\.|variables|binary|binaries|integers?|generals?|free|bounds|end)(?![\p{L}\p{N}_])/iu;
const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;

const language = StreamLanguage.define({
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^[#\\].*/)) return "comment";
    if (stream.match(KEYWORD)) return "keyword";
    if (stream.match(/^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i)) return "number";
    if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) return null;
    stream.next();
    return "operator";
  },
  languageData: { commentTokens: { line: "#" } },
});

const style = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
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
