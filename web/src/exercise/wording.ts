// A teacher's own paragraphs, with TeX between dollar signs, \( \) or \[ \].
import { type Child, html } from "../lib/dom";

/** A single dollar sign hugs its formula, so that "$5 or $6" stays text. */
const FORMULA = /\\\$|\$\$([^$]+)\$\$|\\\[(.+?)\\\]|\\\((.+?)\\\)|\$(?!\s)([^$]+?)(?<!\s)\$(?!\d)/gs;

/** Shows the source until the typesetter has loaded, and for good if it cannot read it. */
function tex(source: string, displayMode: boolean): HTMLElement {
  const element = html("span", { class: displayMode ? "ex-tex is-display" : "ex-tex" }, [source]);
  const typeset = async () => {
    const set = html("span");
    // Without trust, no command makes a link, an image or a style.
    (await import("temml")).default.render(source, set, { displayMode, throwOnError: true, trust: false });
    element.replaceChildren(set);
  };
  typeset().catch((error) => {
    element.classList.add("is-unread");
    element.title = String(error.message);
  });
  return element;
}

export function wording(paragraph: string): HTMLElement {
  const parts: Child[] = [];
  let done = 0;
  for (const { 0: whole, 1: dollars, 2: brackets, 3: round, 4: dollar, index } of paragraph.matchAll(FORMULA)) {
    const source = dollars ?? brackets ?? round ?? dollar;
    parts.push(paragraph.slice(done, index), source ? tex(source, Boolean(dollars ?? brackets)) : "$");
    done = index + whole.length;
  }
  return html("p", { class: "ex-wording" }, [...parts, paragraph.slice(done)]);
}
