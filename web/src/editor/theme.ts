import { EditorView } from "@codemirror/view";

const underline = (colour: string) => ({
  backgroundImage: "none",
  backgroundColor: `color-mix(in srgb, ${colour} 12%, transparent)`,
  textDecoration: `underline wavy ${colour}`,
  textUnderlineOffset: "3px",
});

/** The page's custom properties reach into the shadow root, so one theme serves light and dark. */
export const theme = EditorView.theme({
  "&": { height: "100%", color: "var(--ink)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.65" },
  ".cm-content": { padding: "0.5rem 0 1rem", caretColor: "var(--accent)" },
  ".cm-gutters": { background: "transparent", border: "none", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": {
    padding: "0 0.5rem 0 0.9rem",
    fontSize: "0.8em",
    lineHeight: "calc(1.65 / 0.8)",
  },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-clique": { background: "color-mix(in srgb, var(--clique) 32%, transparent)", borderRadius: "3px" },
  ".cm-lintRange-error": underline("var(--danger)"),
  ".cm-lintRange-warning": underline("var(--caution)"),
  ".cm-tooltip": { background: "var(--surface)", border: "1px solid var(--line)", fontFamily: "var(--sans)" },
  ".cm-tooltip.cm-tooltip-autocomplete": {
    overflow: "hidden",
    borderRadius: "0.5rem",
    boxShadow: "0 0.3rem 1rem #0002",
    "& > ul": { maxHeight: "14em", fontFamily: "var(--mono)" },
    "& > ul > li": { padding: "0.3em 0.7em", lineHeight: "1.5" },
    "& > ul > li[aria-selected]": { background: "var(--wash)", color: "var(--ink)" },
    "& > ul > li[aria-selected]::after": {
      content: '"Tab"',
      float: "right",
      marginLeft: "1.5em",
      color: "var(--accent)",
    },
  },
  ".cm-completionDetail": { color: "var(--muted)", fontStyle: "normal" },
});
