// The ordered list of an assignment's questions, and the catalogue that adds to it.
import { button } from "../exercise/controls";
import type { Kind } from "../exercise/protocol";
import { byId, fill, html, setAttributes, setText } from "../lib/dom";
import { plural } from "../lib/format";
import { type Item, OWN } from "./api";
import { preview } from "./preview";

const MOST_ITEMS = 20;

/** Each preset takes the first `kinds` kinds, in the order of a course, at one level. */
const PRESETS = [
  { name: "Warm-up", kinds: 3, level: 1 },
  { name: "One of each", kinds: Infinity, level: 1 },
  { name: "Harder", kinds: Infinity, level: 2 },
  { name: "None", kinds: 0, level: 1 },
];

const STARTER: Item = {
  kind: OWN,
  title: "Share a budget",
  wording: "Two towns share {{total}} units, at the cost $x^2 + {{w}} y^2$. What is the least cost?",
  text: "param total = 6 in 4..9\nparam w = 2 in 2..5\n\nminimize x^2 + w*y^2\nsubject to\n  x + y = total\n",
};

export const presetItems = (kinds: Kind[], { kinds: count, level } = { kinds: 3, level: 1 }): Item[] =>
  kinds.slice(0, count).map(({ name }) => ({ kind: name, level }));

export function mountItems(kinds: Kind[], changed: () => void) {
  const list = byId("plan-chosen");
  let items: Item[] = [];

  function bound(item: Item, name: "title" | "wording" | "text", control: HTMLInputElement | HTMLTextAreaElement) {
    control.value = item[name] ?? "";
    control.addEventListener("input", () => {
      item[name] = control.value;
      changed();
    });
    return control;
  }

  function ownFields(item: Item, number: number): HTMLElement {
    const area = (name: "wording" | "text", label: string, rows: number, help: string) => {
      const id = `plan-${name}-${number}`;
      const control = html("textarea", { id, rows, "aria-describedby": `${id}-help`, "data-part": name });
      if (name === "text") setAttributes(control, { spellcheck: "false", autocapitalize: "off" });
      return html("div", { class: "teach-field" }, [
        html("label", { for: id }, [label]),
        bound(item, name, control),
        html("small", { id: `${id}-help` }, [help]),
      ]);
    };
    return html("div", { class: "plan-own" }, [
      area(
        "wording",
        "Your wording (optional)",
        3,
        "Formulas go between dollar signs, as in $x^2$. {{w}} becomes the student’s value of the parameter w.",
      ),
      area(
        "text",
        "The problem",
        7,
        "Students get different values of a parameter with a range, as in: param w = 2 in 1..5. A problem with neither a range nor a wording is rescaled for each student.",
      ),
    ]);
  }

  function row(item: Item, index: number): HTMLElement {
    const [number, kind] = [index + 1, kinds.find(({ name }) => name === item.kind)];
    const title = html("input", {
      type: "text",
      maxlength: 120,
      placeholder: kind?.title ?? "Solve this instance",
      "aria-label": `Title of question ${number}`,
    });
    const points = html("input", {
      type: "number",
      min: 0,
      max: 1000,
      step: "any",
      required: true,
      value: item.points ?? 1,
      "aria-label": `Points for question ${number}`,
    });
    points.addEventListener("input", () => {
      item.points = Number(points.value);
      summarise();
      changed();
    });
    const tool = (text: string, label: string, act: () => void, off = false) => {
      const element = button("plan-tool", [text], () => off || act(), label);
      setAttributes(element, { title: label, "aria-disabled": off && "true", "data-tool": text });
      return element;
    };
    /** Redraws, and puts the focus on the same tool of the row at `at`. */
    const redraw = (next: Item[], at: number, text: string) => {
      update(next);
      (list.children[at]?.querySelector<HTMLElement>(`[data-tool="${text}"]`) ?? byId("plan-write")).focus();
    };
    const others = items.filter((other) => other !== item);
    const move = (to: number, text: string) => redraw([...others.slice(0, to), item, ...others.slice(to)], to, text);
    const what = kind ? `Level ${item.level}: ${kind.levels[(item.level ?? 0) - 1] ?? ""}` : "A problem of your own";
    return html("li", { class: "teach-card plan-item" }, [
      html("b", { "aria-hidden": "true" }, [String(number)]),
      html("div", { class: "plan-name" }, [bound(item, "title", title), html("small", {}, [what])]),
      html("label", { class: "plan-points" }, [points, "points"]),
      html("div", { class: "plan-tools" }, [
        tool("Preview", `Preview question ${number}`, () => preview(item)),
        tool("↑", `Move question ${number} up`, () => move(index - 1, "↑"), index === 0),
        tool("↓", `Move question ${number} down`, () => move(index + 1, "↓"), number === items.length),
        tool("✕", `Remove question ${number}`, () => redraw(others, Math.min(index, others.length - 1), "✕")),
      ]),
      item.kind === OWN && ownFields(item, number),
    ]);
  }

  const levels = kinds.flatMap((kind) =>
    kind.levels.map((line, i) => {
      const [level, count] = [i + 1, html("i")];
      const element = button("", [html("b", {}, [`Level ${level}`, count]), html("span", {}, [line])], () =>
        add({ kind: kind.name, level }),
      );
      return { kind, level, count, element };
    }),
  );

  function summarise(): void {
    const points = Math.round(items.reduce((sum, item) => sum + 100 * (item.points ?? 1), 0)) / 100;
    setText(byId("plan-count"), `${plural(items.length, "question")} · ${plural(points, "point")}`);
    for (const { kind, level, count } of levels) {
      const times = items.filter((item) => item.kind === kind.name && item.level === level).length;
      setText(count, times ? ` added${times > 1 ? ` ${times}×` : ""}` : "");
    }
  }

  function set(next: Item[]): void {
    items = next;
    fill(list, items.map(row));
    summarise();
  }

  function update(next: Item[]): void {
    set(next);
    changed();
  }

  function add(item: Item): void {
    if (items.length >= MOST_ITEMS) {
      setText(byId("plan-error"), `An assignment has ${MOST_ITEMS} questions at most.`);
      return;
    }
    // The list grows above the catalogue, whose buttons should stay under the finger.
    const top = () => byId("plan-kinds").getBoundingClientRect().top;
    const before = top();
    update([...items, { ...item }]);
    if (item.kind === OWN) list.lastElementChild?.querySelector("input")?.focus();
    else scrollBy(0, top() - before);
  }

  const own = () => items.filter(({ kind }) => kind === OWN);
  fill(
    byId("plan-presets"),
    PRESETS.map((preset) => button("", [preset.name], () => update([...presetItems(kinds, preset), ...own()]))),
  );
  fill(
    byId("plan-kinds"),
    kinds.map((kind) =>
      html("fieldset", { class: "plan-kind" }, [
        html("legend", {}, [kind.title]),
        html("p", {}, [kind.summary]),
        html(
          "div",
          { class: "plan-levels" },
          levels.filter((each) => each.kind === kind).map(({ element }) => element),
        ),
      ]),
    ),
  );
  byId("plan-write").addEventListener("click", () => add(STARTER));
  return { get: () => items, set, add };
}
