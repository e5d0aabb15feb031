// The fields and sliders of one clique.
import { fill, html } from "../lib/dom";
import type { Edit, Edits } from "./inspector-edits";

interface Coefficient {
  nodes: [string, string];
  value: number;
}

interface Constraint {
  index: number;
  text: string;
  terms: Coefficient[];
  lower: number | null;
  upper: number | null;
}

export interface Inspection {
  variables: string[];
  maximize: boolean;
  objective: Coefficient[];
  constraints: Constraint[];
  omitted: boolean;
}

/** One number of the problem, and the edit that sets it. */
interface Dial {
  label: string;
  name: string;
  value: number;
  edit: Edit;
}

const FIRST_DIALS = 66;
const keyOf = ({ edit }: Dial) => JSON.stringify(edit);

function termDial({ nodes, value }: Coefficient, place: string, constraint?: number): Dial {
  const [a, b] = nodes;
  const label = a === "1" ? b : a === b ? `${a}²` : `${a}·${b}`;
  return { label, name: `${label} in ${place}`, value, edit: { op: "set_coefficient", nodes, constraint } };
}

function constraintDials({ index, terms, lower, upper }: Constraint, place: string): Dial[] {
  const side = (label: string, which: string, value: number | null): Dial[] => {
    const name = `${which === "both" ? "right" : which} side of ${place}`;
    return value === null ? [] : [{ label, name, value, edit: { op: "set_side", side: which, constraint: index } }];
  };
  const sides =
    lower === upper ? side("=", "both", upper) : [...side("≥", "lower", lower), ...side("≤", "upper", upper)];
  return [...terms.map((term) => termDial(term, place, index)), ...sides];
}

/** A round reach on both sides of 0 that holds the value with room to spare. */
function reach(value: number): number {
  const size = Math.abs(value);
  return size === 0 || (size >= 0.1 && size <= 8) ? 10 : 10 ** Math.ceil(Math.log10(1.25 * size));
}

/** Keeps the elements of each number from one inspection to the next, and with them focus and scroll. */
export function createRows(host: HTMLElement, edits: Edits) {
  const setters = new Map<string, (value: number) => void>();
  let texts: HTMLInputElement[] = [];
  let shape = "";

  function dialRow(dial: Dial): HTMLElement {
    const key = keyOf(dial);
    const field = html("input", { type: "number", step: "any", "aria-label": dial.name });
    const slider = html("input", { type: "range", "aria-label": `Slide ${dial.name}` });
    const row = html("div", { class: "dial" }, [html("span", { title: dial.label }, [dial.label]), slider, field]);
    const send = (value: number, origin: "slider" | "inspector") => {
      row.classList.toggle("is-zero", value === 0);
      edits.send({ edit: { ...dial.edit, value }, origin, key });
    };
    let shown = Number.NaN;
    const show = (value: number) => {
      if (value === shown) return;
      const end = reach(value);
      Object.assign(slider, { min: -end, max: end, step: end / 100, value });
      shown = value;
      field.value = String(value);
      row.classList.toggle("is-zero", value === 0);
    };
    slider.addEventListener("input", () => {
      shown = Number(slider.valueAsNumber.toPrecision(12));
      field.value = String(shown);
      send(shown, "slider");
    });
    field.addEventListener("change", () => {
      if (!Number.isFinite(field.valueAsNumber)) {
        field.value = String(shown);
        return;
      }
      show(field.valueAsNumber);
      send(shown, "inspector");
    });
    show(dial.value);
    setters.set(key, show);
    return row;
  }

  function dialRows(dials: Dial[]): HTMLElement {
    const list = html("div");
    const more = html("button", { type: "button", class: "more" }, ["Show more terms"]);
    let count = 0;
    const extend = () => {
      more.before(...dials.slice(count, count + FIRST_DIALS).map(dialRow));
      count += FIRST_DIALS;
      more.hidden = count >= dials.length;
    };
    // Rows not yet built take the latest values when they are.
    for (const dial of dials) setters.set(keyOf(dial), (value) => Object.assign(dial, { value }));
    list.append(more);
    more.addEventListener("click", extend);
    extend();
    return list;
  }

  function constraintBlock({ index }: Constraint, place: string, dials: Dial[]): HTMLElement {
    const text = html("input", {
      type: "text",
      "aria-label": `Text of ${place}`,
      spellcheck: "false",
      autocapitalize: "off",
    });
    const remove = html("button", { type: "button", class: "button", "aria-label": `Remove ${place}` }, ["Remove"]);
    const send = (edit: Edit) => edits.send({ edit: { ...edit, constraint: index }, origin: "inspector" });
    text.addEventListener("change", () => send({ op: "set_constraint", text: text.value }));
    remove.addEventListener("click", () => send({ op: "delete_constraint" }));
    texts.push(text);
    return html("div", {}, [html("div", { class: "inspector-line" }, [text, remove]), dialRows(dials)]);
  }

  return function show({ maximize, objective, constraints, omitted }: Inspection): void {
    const terms = objective.map((term) => termDial(term, "the objective"));
    const blocks = constraints.map((constraint) => {
      const place = `constraint ${constraint.index + 1}`;
      return { constraint, place, dials: constraintDials(constraint, place) };
    });
    const all = [...terms, ...blocks.flatMap(({ dials }) => dials)];
    const next = JSON.stringify([maximize, omitted, all.map(keyOf)]);
    if (next !== shape) {
      const focused = host.contains(document.activeElement) && document.activeElement?.ariaLabel;
      [shape, texts] = [next, []];
      setters.clear();
      fill(host, [
        html("h4", { class: "eyebrow" }, [maximize ? "Maximize" : "Minimize"]),
        dialRows(terms),
        omitted && html("p", { class: "inspector-note" }, ["This clique is large, so only some terms are listed."]),
        html("h4", { class: "eyebrow" }, ["Subject to"]),
        ...blocks.map(({ constraint, place, dials }) => constraintBlock(constraint, place, dials)),
      ]);
      if (focused)
        [...host.querySelectorAll("input")]
          .find((input) => input.ariaLabel === focused)
          ?.focus({ preventScroll: true });
    }
    for (const dial of all) setters.get(keyOf(dial))?.(dial.value);
    for (const [i, input] of texts.entries()) {
      const text = constraints[i]?.text ?? "";
      if (input.defaultValue !== text || input !== document.activeElement) input.value = input.defaultValue = text;
    }
  };
}
