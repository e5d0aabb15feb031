// A control for each type of field.
import { type Child, fill, html, setAttributes } from "../lib/dom";
import { button } from "./controls";
import type { Field } from "./protocol";
import { prose } from "./typeset";

export interface Control {
  element: HTMLElement;
  show(values: string[]): void;
}

export interface Binding {
  get(): string[];
  set(values: string[]): void;
  /** Makes the drawing answer this field. */
  activate(): void;
  colourOf(nodes?: string[]): string;
}

export const toggled = (values: string[], value: string) =>
  values.includes(value) ? values.filter((each) => each !== value) : [...values, value];

const group = (field: Field, children: Child[]) =>
  html("fieldset", { class: "ex-field", "data-field": field.name }, [
    html("legend", {}, prose(field.label)),
    ...children,
  ]);

function choice(field: Field, binding: Binding): Control {
  const single = field.type === "choice";
  const options = field.options ?? [];
  const inputs = options.map(({ value }) => {
    const input = html("input", { type: single ? "radio" : "checkbox", name: field.name, value });
    input.addEventListener("change", () => binding.set(single ? [value] : toggled(binding.get(), value)));
    return input;
  });
  const short = options.length <= 3 && options.every(({ label }) => label.length <= 24 / options.length);
  const rows = options.map(({ label }, i) =>
    html("label", { class: "ex-option" }, [inputs[i], html("span", {}, prose(label))]),
  );
  return {
    element: group(field, [html("div", { class: short ? "ex-options is-short" : "ex-options" }, rows)]),
    show(values) {
      for (const input of inputs) input.checked = values.includes(input.value);
    },
  };
}

function typed(field: Field, binding: Binding): Control {
  const id = `field-${field.name}`;
  // A phone's decimal pad has neither a minus sign nor a slash, so the field takes text.
  const input = html("input", { id, class: "ex-input", autocomplete: "off", autocapitalize: "off", maxlength: 120 });
  setAttributes(input, { spellcheck: "false", enterkeyhint: "done", placeholder: "such as −0.25, 1/3 or 2*sqrt(5)" });
  input.addEventListener("input", () => binding.set([input.value]));
  const { initial } = field;
  const restore = () => {
    binding.set([initial ?? ""]);
    input.focus();
  };
  const reset = button("ex-reset", [`Back to ${initial?.replace("-", "−")}`], restore);
  if (initial !== undefined) input.removeAttribute("placeholder");
  return {
    element: html("div", { class: initial ? "ex-field is-coefficient" : "ex-field", "data-field": field.name }, [
      html("label", { for: id }, prose(field.label)),
      html("div", { class: "ex-row" }, [input, reset]),
    ]),
    show([value = ""]) {
      if (input.value !== value) input.value = value;
      reset.hidden = initial === undefined || value === initial;
    },
  };
}

/** The nodes or edges picked on the drawing, each of which can be taken back here. */
function tray(field: Field, binding: Binding): Control {
  const chips = html("div", { class: "ex-chips" });
  const pick = button(
    "ex-pick",
    [field.type === "edges" ? "Add on the drawing" : "Pick on the drawing"],
    binding.activate,
  );
  const remove = (value: string) => {
    binding.set(toggled(binding.get(), value));
    pick.focus({ preventScroll: true });
  };
  return {
    element: group(field, [html("div", { class: "ex-tray" }, [chips, pick])]),
    show(values) {
      const chip = (value: string) => {
        const text = field.type === "edges" ? value.replace("-", "–") : value;
        return button("ex-chip is-removable", [html("i", {}, [text])], () => remove(value), `Remove ${text}`);
      };
      fill(chips, values.map(chip));
    },
  };
}

/** The options stay where they are and gain their numbers, so that a finger or the focus never loses its place. */
function order(field: Field, binding: Binding): Control {
  const chips = (field.options ?? []).map(({ value, label, nodes }) => {
    const rank = html("b");
    const element = button(`ex-chip ${binding.colourOf(nodes)}`, [rank, ...prose(label)], () =>
      binding.set(toggled(binding.get(), value)),
    );
    return { value, rank, element };
  });
  const clear = button("ex-reset", ["Start again"], () => {
    binding.set([]);
    chips[0]?.element.focus();
  });
  return {
    element: group(field, [html("div", { class: "ex-tray" }, [...chips.map(({ element }) => element), clear])]),
    show(values) {
      clear.hidden = values.length === 0;
      for (const { value, rank, element } of chips) {
        rank.textContent = String(values.indexOf(value) + 1 || "");
        element.ariaPressed = String(values.includes(value));
      }
    },
  };
}

const CONTROLS = { choice, choices: choice, number: typed, nodes: tray, edges: tray, order };

export const createControl = (field: Field, binding: Binding): Control => CONTROLS[field.type](field, binding);
