import "./answer.css";
import { describeFault } from "../api";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { formatValue, plural, toNumber } from "../lib/format";
import type { Equivalence, Result } from "../protocol";
import { opensProblem } from "../sketch/history";
import type { App, Attempt } from "../state/app";
import type { CliqueState, Progress } from "../state/fold";
import type { Session } from "../state/session";
import { derived, watch } from "../state/store";
import { type Position, positionOf } from "../steps/timeline";
import { typeset } from "../steps/wording";
import { exactCosts, exactValue, fraction } from "./answer-exact";
import { numberLine } from "./numberline";
import { pagedList } from "./paged";
import { mountProof } from "./proof";
import { mountSigns } from "./signs";
import { TOLERANCE, wholeValues } from "./values";

const VERDICTS: Record<Equivalence, string> = {
  theorem: "Equal by theorem",
  observed: "Equal as computed",
  gap: "Gap, as computed",
  unknown: "Equality not shown",
};

export function mountAnswer(app: App, session: Session): void {
  const panel = byId("answer");
  byId("stop").addEventListener("click", session.stop);
  byId("retry").addEventListener("click", () => session.solve());
  byId("skip").addEventListener("click", () => app.cursor.set(null));

  const crossCheck = byId<HTMLInputElement>("cross-check");
  crossCheck.addEventListener("change", () =>
    app.options.set({ ...app.options.get(), crossCheck: crossCheck.checked }),
  );
  watch([app.crossCheck], (on) => {
    crossCheck.checked = on;
  });

  watch([app.attempt, app.progress, app.stale, positionOf(app)], (attempt, progress, stale, position) => {
    const { phase, error } = attempt;
    const searching = Boolean(app.run.get()?.trail.length);
    const [headline, verdict] =
      position.stepping && !error ? stepWords(position, progress) : words(attempt, progress, searching);
    byId("words").ariaLive = position.stepping || (phase === "running" && !attempt.place) ? "off" : "polite";
    byId("skip").hidden = !position.stepping || phase !== "done";
    byId("cross-check-row").hidden = position.stepping;
    panel.dataset.phase = phase;
    panel.classList.toggle("is-stale", stale);
    setText(byId("headline"), headline);
    setText(byId("verdict"), progress.result && !error ? typeset(verdict, app.structure.get()) : verdict);
    byId("exact").hidden = position.stepping || Boolean(error) || phase === "stopped" || !progress.result?.exact;
    setText(byId("status"), status(attempt, progress));
    byId("stop").hidden = phase !== "running";
    byId("retry").hidden = !(phase === "stopped" || (phase === "failed" && !error?.line && !error?.choices));
  });

  const result = derived([app.progress], (progress) => progress.result);
  watch([result], (answer) => {
    const edited = !opensProblem(app.doc.get());
    fill(byId("values"), answer ? [numberLine(wholeValues(answer)), reason(app, answer), facts(answer, edited)] : []);
    fill(byId("point"), answer?.x ? [...point(answer), exactCosts(app, answer)] : []);
    fill(byId("exact"), answer?.exact ? exactValue(answer.exact) : []);
  });
  mountSigns(app);
  mountProof(app);
}

function status({ phase, stopping, place }: Attempt, { result }: Progress): string {
  if (phase === "running" && stopping) return "Stopping…";
  if (phase === "running" && place) return "Waiting…";
  if (phase === "pending" || phase === "running") return "Solving…";
  return phase === "done" && result ? VERDICTS[result.equivalence] : "";
}

/** A headline and a sentence. */
function words(
  { phase, error, place }: Attempt,
  { result, solved, cliques }: Progress,
  searching: boolean,
): [string, string] {
  if (error?.choices)
    return ["What should be solved?", "A matrix alone is not a problem. Choose a feasible set above its text."];
  if (error) return [error.line ? "This cannot be read yet" : "No answer", describeFault(error)];
  if (phase === "stopped") return ["Stopped", "The solve was stopped before it had an answer."];
  if (phase === "running" && place) {
    const turn = place === 1 ? "You are next" : `Number ${place.toLocaleString("en")} in the queue`;
    return [turn, "The server is busy with other problems. Yours goes on by itself, and keeps all of its time."];
  }
  if (result) return [headline(result), remainder(result)];
  if (searching)
    return ["Closing the gap", "The optimum lies between the best point and the bound. Stop keeps the best so far."];
  if (cliques.length === 0) return ["Reading the problem", ""];
  const count = `${solved.toLocaleString("en")} of ${plural(cliques.length, "clique")} solved.`;
  return ["Working up the tree", count + engineWords(cliques[solved])];
}

/** How far the engine has come in a clique that takes long. */
function engineWords(clique?: CliqueState): string {
  const last = clique?.iterations.at(-1);
  return last ? ` The DNN relaxation of the next is at iteration ${last.number.toLocaleString("en")}.` : "";
}

/** Where the recursion stands at a step, without a word of how it ends. */
function stepWords({ timeline: { turn }, index, step }: Position, { solved, cliques }: Progress): [string, string] {
  const of = (count: number) => `${count.toLocaleString("en")} of ${plural(cliques.length, "clique")}`;
  if (step?.event.type === "structure") return ["The plan", ""];
  if (turn !== undefined && index >= turn) return ["Coming back down", `${of(index - turn + 1)} reached.`];
  return ["Working up the tree", `${of(solved)} solved.`];
}

function headline({ status, maximize, objective, bound, exact, unattained }: Result): string {
  // The digits of a value that the bound does not tell from 0 are noise.
  const [value, limit] = [toNumber(objective), toNumber(bound)];
  const noise = !exact && value !== 0 && Math.abs(value) <= TOLERANCE && value * limit <= 0;
  if (unattained) {
    const near = Math.abs(value) <= TOLERANCE ? "0" : formatValue(objective);
    return `The ${maximize ? "supremum" : "infimum"} is about ${near}`;
  }
  const headlines = {
    optimal: `The ${maximize ? "maximum" : "minimum"} is ${noise ? "about 0" : formatValue(objective)}`,
    gap: `The best value found is ${formatValue(objective)}`,
    infeasible: "No point is feasible",
    unbounded: `Unbounded ${maximize ? "above" : "below"}`,
    unknown: "The optimum is not known",
  };
  return headlines[status];
}

/** The solver's message, less an opening that the headline has already said. */
function remainder(result: Result): string {
  if (result.unattained) return result.message.replace(/^The \w+ is about \S+ and may/, "It may");
  const [opening, rest = ""] = result.message.split(/, (?:and|but) (.*)/s);
  if (opening !== headline(result).replace("−", "-")) return result.message;
  return rest.replace(/^./, (letter) => letter.toUpperCase());
}

/** Why the values agree or differ. The name of the clique to blame selects it. */
function reason(app: App, { reason: text, blame, message }: Result): Child {
  if (message.includes(text)) return null;
  const sentence = typeset(text, app.structure.get());
  const [, before, name, stop, after] = /^(.*?)(\{.*?\})([,.:;]?)(.*)$/s.exec(sentence) ?? [];
  if (blame === undefined || !name) return html("p", { class: "reason" }, [sentence]);
  const attributes = { type: "button", class: `blame ${app.colours.get()[blame]}`, "data-clique": blame };
  const phrase = html("span", { class: "blame-phrase" }, [html("button", attributes, [name]), stop]);
  return html("p", { class: "reason" }, [before, phrase, after]);
}

function pair(name: string, value: string, title?: string): HTMLElement {
  return html("div", { title }, [html("dt", {}, [name]), html("dd", {}, [value])]);
}

function facts(
  { objective, bound, maximize, x, cliques, timing: { reused = 0 } }: Result,
  edited: boolean,
): HTMLElement {
  const all = cliques?.length ?? 0;
  return html("dl", { class: "facts" }, [
    x !== null && pair("Objective at x", formatValue(objective)),
    pair(`Computed ${maximize ? "upper" : "lower"} bound`, formatValue(bound)),
    edited &&
      reused > 0 &&
      pair(
        "Cliques solved anew",
        `${(all - reused).toLocaleString("en")} of ${all.toLocaleString("en")}`,
        "The others and all below them are unchanged, so their values were reused.",
      ),
  ]);
}

function point({ x, status, exact }: Result): Node[] {
  const entries = Object.entries(x ?? {}).map(([name, value]) => {
    const text = exact?.x[name];
    return { name, text: text ? fraction(text) : formatValue(value, 5), title: `${name} ${text ? "≈" : "="} ${value}` };
  });
  if (entries.length === 0) return [];
  const list = html("dl", {
    class: entries.some(({ text }) => text.length > 13)
      ? "has-long-values"
      : entries.some(({ name, text }) => name.length > 4 || (exact && text.length > 8)) && "has-long-names",
  });
  return [
    html("h3", { class: "eyebrow" }, [status === "optimal" ? "Solution" : "A feasible point"]),
    ...pagedList(list, entries, 12, ({ name, text, title }) => pair(name, text, title)),
  ];
}
