import { persist, publicRoute, route } from "../api";
import { byId, fill, html } from "../lib/dom";
import { call } from "./api";
import { copyOnClick, failureCard } from "./controls";
import { kept, solvedLevels } from "./memory";
import type { Question, Solution, Verdict } from "./protocol";
import { createSheet, type Desk, type Standing } from "./sheet";

const LEVELS = [1, 2, 3];

/** The server picks the variant. */
export const practiceLink = (kind: string, level: number | string) => route(`/exercises/${kind}/${level}`).href;

export function mountPractice({ dataset: { kind = "", level = "", seed = "" } }: HTMLElement): void {
  const variant = `${kind}/${level}/${seed}`;
  const api = `/api/exercises/${variant}`;
  const pill = (each: number) =>
    html(
      "a",
      { href: practiceLink(kind, each), "aria-label": `Level ${each}`, "aria-current": each === +level && "true" },
      [String(each)],
    );
  fill(byId("levels"), [html("span", {}, ["Level"]), ...LEVELS.map(pill)]);
  byId<HTMLAnchorElement>("another").href = practiceLink(kind, level);
  copyOnClick(byId("copy-variant"), () => publicRoute(`/exercises/${variant}`).href);

  function deskOf(question: Question): Desk {
    const standing: Standing = {
      open: true,
      note: "",
      hints: [],
      hintsLeft: question.hints,
      forfeits: false,
      last: null,
    };
    const harder = LEVELS.includes(+level + 1);
    return {
      question,
      draft: kept(`practice.${variant}`, "session"),
      onward: html(
        "a",
        { class: "button primary", href: harder ? practiceLink(kind, +level + 1) : route("/exercises").href },
        [harder ? `On to level ${+level + 1}` : "Choose another kind"],
      ),
      standing: () => standing,
      async submit(answer, retrying) {
        const { verdict } = await persist(() => call<{ verdict: Verdict }>(`${api}/answer`, { answer }), retrying);
        standing.open = verdict.status !== "right";
        if (!standing.open) solvedLevels.set([...new Set(solvedLevels.get()).add(`${kind}/${level}`)]);
        return verdict;
      },
      async hint() {
        standing.hints.push((await call<{ hint: string }>(`${api}/hints/${standing.hints.length + 1}`)).hint);
        standing.hintsLeft--;
      },
      solution: async () => (await call<{ solution: Solution }>(`${api}/solution`)).solution,
    };
  }

  async function load(): Promise<void> {
    try {
      const { question } = await call<{ question: Question }>(api);
      fill(byId("sheet"), [createSheet(deskOf(question)).element]);
      byId("practice-foot").hidden = false;
    } catch (error) {
      fill(byId("sheet"), [failureCard(error, load)]);
    }
  }
  void load();
}
