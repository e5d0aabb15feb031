// A slider for each parameter, under the editor.
import { byId, fill, html, setAttributes, setText } from "../lib/dom";
import { formatValue } from "../lib/format";
import { watch } from "../state/store";
import type { Parameter } from "./protocol";
import { rangeOf, stepOf } from "./ranges";
import type { Readings } from "./reading";

const MOST_SLIDERS = 40;

export function mountSliders({ last, current, setValue }: Readings, sweep: (name: string) => void): void {
  const host = byId("parameters");

  function createRow(name: string) {
    const value = html("span");
    const slider = html("input", { type: "range", "aria-label": `Parameter ${name}` });
    const button = html("button", { type: "button", class: "button", "aria-label": `Sweep ${name}` }, ["Sweep"]);
    slider.addEventListener("input", () => setValue(name, slider.valueAsNumber));
    button.addEventListener("click", () => sweep(name));
    const label = html("span", { class: "parameter-value" }, [html("i", {}, [name]), " = ", value]);
    function show(parameter: Parameter, live: boolean): void {
      const { from, to } = rangeOf(parameter);
      const shown = formatValue(parameter.value);
      setAttributes(slider, { min: from, max: to, step: stepOf(parameter), "aria-valuetext": shown, disabled: !live });
      slider.value = String(parameter.value);
      button.disabled = !live;
      setText(value, shown);
    }
    return { name, show, element: html("div", { class: "parameter" }, [label, slider, button]) };
  }

  let rows: ReturnType<typeof createRow>[] = [];
  watch([last, current], (reading, live) => {
    const parameters = reading?.parameters.slice(0, MOST_SLIDERS) ?? [];
    // The rows stay while the names do, so a drag and the focus outlast each answer.
    if (rows.length !== parameters.length || parameters.some(({ name }, i) => rows[i]?.name !== name)) {
      rows = parameters.map(({ name }) => createRow(name));
      fill(
        host,
        rows.map(({ element }) => element),
      );
    }
    for (const [i, parameter] of parameters.entries()) rows[i]?.show(parameter, live !== null);
    host.hidden = rows.length === 0;
  });
}
