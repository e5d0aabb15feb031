// Chooses an assignment's questions: kinds at levels, and problems of the teacher's own.
import { route } from "../api";
import type { Kind } from "../exercise/protocol";
import { byId, fill, html, setText } from "../lib/dom";
import { plural } from "../lib/format";
import type { Item } from "./api";

type Own = Extract<Item, { instance: string }>;

/** Each preset takes the first `kinds` kinds, in the order of a course, at one level. */
const PRESETS = [
  { name: "Warm-up", kinds: 3, level: 1 },
  { name: "One of each", kinds: Infinity, level: 1 },
  { name: "Harder", kinds: Infinity, level: 2 },
  { name: "None", kinds: 0, level: 1 },
];

export interface Picker {
  items(): Item[];
  add(own: Own): void;
}

/** Starts from `initial`, or else from the first preset. */
export function mountPicker(kinds: Kind[], initial: Item[] | undefined, changed: () => void): Picker {
  const boxes = kinds.flatMap((kind, rank) =>
    kind.levels.map((line, index) => ({
      kind,
      rank,
      line,
      level: index + 1,
      input: html("input", { type: "checkbox" }),
    })),
  );
  type Box = (typeof boxes)[number];
  const inPreset = (preset: (typeof PRESETS)[number], box: Box) =>
    box.rank < preset.kinds && box.level === preset.level;
  const ticked = () => boxes.filter(({ input }) => input.checked);
  let own = (initial ?? []).filter((item) => "instance" in item);

  const presets = PRESETS.map((preset) => {
    const button = html("button", { type: "button" }, [preset.name]);
    const apply = () => {
      for (const box of boxes) box.input.checked = inPreset(preset, box);
    };
    button.addEventListener("click", () => {
      apply();
      update();
    });
    return { preset, button, apply };
  });

  function summarise(): void {
    const lines = [
      ...ticked().map(({ kind, level }) => `${kind.title} (level ${level})`),
      ...own.map(({ title }) => title),
    ];
    setText(byId("plan-count"), plural(lines.length, "question"));
    fill(
      byId("plan-chosen"),
      lines.map((line) => html("li", {}, [line])),
    );
    for (const { preset, button } of presets) {
      button.setAttribute("aria-pressed", String(boxes.every((box) => box.input.checked === inPreset(preset, box))));
    }
  }

  function update(): void {
    summarise();
    changed();
  }

  function ownRow(item: Own): HTMLElement {
    const title = html("input", {
      type: "text",
      value: item.title,
      maxlength: 80,
      "aria-label": "Title of the problem",
    });
    title.addEventListener("input", () => {
      item.title = title.value;
      update();
    });
    const remove = html("button", { type: "button", class: "button" }, ["Remove"]);
    remove.addEventListener("click", () => {
      own = own.filter((other) => other !== item);
      drawOwn();
      update();
      byId("plan-example").focus();
    });
    const href = route(`/i/${encodeURIComponent(item.instance)}`).href;
    return html("li", { class: "teach-row" }, [
      title,
      html("a", { class: "button", href, target: "_blank" }, ["View"]),
      remove,
    ]);
  }
  const drawOwn = () => fill(byId("plan-instances"), own.map(ownRow));

  function kindGroup(kind: Kind): HTMLElement {
    const levels = boxes
      .filter((box) => box.kind === kind)
      .map(({ input, level, line }) =>
        html("label", {}, [input, html("b", {}, [`Level ${level}`]), html("span", {}, [line])]),
      );
    return html("fieldset", { class: "plan-kind" }, [
      html("legend", {}, [kind.title]),
      html("p", {}, [kind.summary]),
      html("div", { class: "plan-levels" }, levels),
    ]);
  }

  for (const { input, kind, level } of boxes) {
    input.checked = Boolean(initial?.some((item) => "kind" in item && item.kind === kind.name && item.level === level));
    input.addEventListener("change", update);
  }
  if (!initial) presets[0]?.apply();
  fill(
    byId("plan-presets"),
    presets.map(({ button }) => button),
  );
  fill(byId("plan-kinds"), kinds.map(kindGroup));
  drawOwn();
  summarise();

  return {
    items: () => [...ticked().map(({ kind, level }) => ({ kind: kind.name, level })), ...own],
    add(item) {
      if (!own.some(({ instance }) => instance === item.instance)) own.push(item);
      drawOwn();
      update();
    },
  };
}
