// Shows the server's MathML. A browser breaks no formula, so each row is cut into pieces that wrap.
import { byId, fill, html } from "../lib/dom";
import { slot } from "../lib/storage";
import { watch } from "../state/store";
import type { Readings } from "./reading";

const MATHML = "http://www.w3.org/1998/Math/MathML";
const BREAKS_BEFORE = /^[+−=≤≥∀∈]$/;
const OPENING = /^[([{]$/;
/** Elements that are no taller than a line, so that brackets around them need not grow. */
const FLAT = ":not(:has(mfrac, mtable, munder, munderover))";
/** A bracket of more characters than this may be broken inside. */
const LONGEST_WHOLE = 14;

/** The parts of a row in reading order, with long groups opened up. */
function partsOf(element: Element): Element[] {
  return [...element.children].flatMap((child) => {
    if (child.localName !== "mrow" || child.textContent.length <= LONGEST_WHOLE) return [child];
    const fenced = /^[([{|‖]$/.test(child.firstElementChild?.textContent ?? "");
    return fenced && !child.matches(FLAT) ? [child] : partsOf(child);
  });
}

function piecesOf(cell: Element): Element[] {
  for (const row of cell.querySelectorAll(`mrow${FLAT}`)) {
    for (const sign of row.querySelectorAll(":scope > mo")) sign.setAttribute("stretchy", "false");
  }
  const pieces: Element[] = [];
  let before: Element | undefined;
  for (const part of partsOf(cell)) {
    const follows = before && !(before.localName === "mo" && !/^[)\]}|‖…⋯]$/.test(before.textContent));
    const isSign = part.localName === "mo" && BREAKS_BEFORE.test(part.textContent);
    const afterComma = before?.localName === "mo" && before.textContent === ",";
    if (!before || (isSign && follows) || afterComma || part.localName === "mtext") {
      pieces.push(document.createElementNS(MATHML, "math"));
      pieces.at(-1)?.setAttribute("displaystyle", "true");
    }
    // The first sign of a piece would otherwise be spaced as a prefix, and one inside it as an infix.
    if (isSign && part.textContent !== "∀") part.setAttribute("form", follows ? "infix" : "prefix");
    if (part.localName === "mo" && OPENING.test(part.textContent)) part.setAttribute("form", "prefix");
    pieces.at(-1)?.append(part);
    before = part;
  }
  return pieces;
}

function rowsOf(mathml: string): HTMLElement[] {
  const parsed = new DOMParser().parseFromString(mathml, "text/html");
  // A square stands over its subscript, and not after it.
  for (const base of parsed.querySelectorAll("msup > msub:first-child")) {
    const both = document.createElementNS(MATHML, "msubsup");
    both.append(...base.children, base.nextElementSibling ?? "");
    base.parentElement?.replaceWith(both);
  }
  return [...parsed.querySelectorAll("math > mtable > mtr")].flatMap(({ children: [heading, cell] }) => [
    html("span", { class: "typeset-heading" }, [heading?.textContent]),
    html("div", { class: "typeset-row" }, cell ? piecesOf(cell) : []),
  ]);
}

export function mountTypeset({ last, current }: Readings): void {
  const [panel, host] = [byId<HTMLDetailsElement>("typeset"), byId("typeset-math")];
  const folded = slot<boolean>("cliquelab.typeset.folded", "local");
  panel.open = !folded.get();
  panel.addEventListener("toggle", () => folded.set(panel.open ? undefined : true));
  let shown = "";
  watch([last, current], (reading, live) => {
    const mathml = reading?.mathml ?? "";
    if (mathml !== shown) fill(host, rowsOf(mathml));
    shown = mathml;
    panel.hidden = !mathml;
    panel.classList.toggle("is-stale", !live);
  });
}
