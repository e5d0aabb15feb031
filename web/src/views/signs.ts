// Says beside the headline which variables are nonnegative by default, and offers to free those with a negative bound.
import "./signs.css";
import { page } from "../api";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { truncate } from "../lib/format";
import type { Sign } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { createEdits } from "./inspector-edits";

const MOST_NAMED = 4;
const HOW_TO_FREE = 'A variable is nonnegative unless a line such as "free x" declares it free.';
/** The bound may be written, as in x >= -3, or follow from a constraint, as in x^2 <= 9. */
const EFFECTS = { bound_ignored: ["allows", "has no effect"], bounds_cross: ["needs", "cannot hold"] } as const;

function named(signs: Sign[]): string {
  const shown = signs.slice(0, signs.length > MOST_NAMED ? MOST_NAMED - 1 : MOST_NAMED);
  const more = signs.length - shown.length;
  const names = shown.map(({ variable }) => truncate(variable, 24)).join(", ");
  return more ? `${names} and ${more.toLocaleString("en")} more` : names;
}

/** The headline also stands on a slide and above a phone's other tabs, and its caution goes with it. */
function repeatCaution(signs: Sign[]): void {
  for (const element of document.querySelectorAll<HTMLElement>("#slide-signs, #pinned-signs")) {
    setText(element, signs.length ? `with ${named(signs)} kept ≥ 0 by default` : "");
    element.hidden = signs.length === 0;
  }
}

export function mountSigns(app: App): void {
  const host = byId("signs");
  const edits = createEdits(app, (text, failed) => failed && host.append(html("p", { role: "alert" }, [text])));

  function freeButton(signs: Sign[]): Child {
    if (page.embed || page.kept) return null;
    const button = html("button", { type: "button", class: "button" }, [`Make ${named(signs)} free`]);
    const edit = { op: "free", nodes: signs.map(({ variable }) => variable) };
    button.addEventListener(
      "click",
      () => edits.busy() || app.stale.get() || edits.send({ edit, origin: "inspector" }),
    );
    return button;
  }

  function draw(signs: Sign[]): Child[] {
    const cautions = Object.entries(EFFECTS).map(([code, [verb, effect]]) => {
      const some = signs.filter((sign) => sign.code === code);
      const place = some.length === 1 && some[0]?.line ? `Line ${some[0].line}` : "The text";
      const text = `${place} ${verb} ${named(some)} below 0, which ${effect}: a variable is ≥ 0 unless it is free.`;
      return some.length > 0 && html("p", { class: "signs-caution" }, [html("span", {}, [text]), freeButton(some)]);
    });
    const plain = signs.filter(({ code }) => code === "default");
    const rule = `with ${named(plain)} ≥ 0 by default`;
    return [plain.length > 0 && html("p", { title: HOW_TO_FREE }, [rule]), ...cautions];
  }

  // While the next text is on its way the line stays, as the answer beside it does.
  let shown = "[]";
  watch([app.attempt, app.cursor], ({ signs, phase }, cursor) => {
    const now = phase === "failed" ? [] : signs;
    if (now && JSON.stringify(now) !== shown) {
      shown = JSON.stringify(now);
      fill(host, draw(now));
      repeatCaution(now.filter(({ code }) => code !== "default"));
    }
    host.hidden = shown === "[]" || cursor !== null;
  });
}
