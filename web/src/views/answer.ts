import "./answer.css";
import { describeFault, page } from "../api";
import { cliqueNoun } from "../lib/cliques";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { formatValue, plural, toNumber } from "../lib/format";
import type { Equivalence, Result, Structure } from "../protocol";
import { opensProblem } from "../sketch/history";
import type { App, Attempt } from "../state/app";
import type { CliqueState, Progress } from "../state/fold";
import type { Session } from "../state/session";
import { derived, watch } from "../state/store";
import { type Position, positionOf } from "../steps/timeline";
import { typeset } from "../steps/wording";
import { exactCosts } from "./answer-exact";
import { numberLine } from "./numberline";
import { describePoint, pair } from "./point";
import { NOUNS, posedHeadline } from "./posed";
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

  if (!page.kept) mountCrossCheck(app);

  watch([app.attempt, app.progress, app.stale, positionOf(app)], (attempt, progress, stale, position) => {
    const { phase, error } = attempt;
    const { trail = [], structure } = app.run.get() ?? {};
    const unposed = structure?.posed?.problem === "sketch" && !error && !position.stepping;
    const [headline, verdict] =
      position.stepping && !error
        ? stepWords(position, progress, cliqueNoun(app.structure.get()))
        : words(attempt, progress, trail.length > 0, app.structure.get());
    const quiet = position.stepping || (phase === "running" && !attempt.place);
    byId("words").ariaLive = byId("why").ariaLive = quiet ? "off" : "polite";
    byId("skip").hidden = !position.stepping || phase !== "done";
    panel.dataset.phase = phase;
    panel.classList.toggle("is-stale", stale);
    panel.classList.toggle("is-stepping", position.stepping);
    panel.classList.toggle("is-unposed", unposed);
    document.querySelector("#pinned")?.classList.toggle("is-stale", stale && !error);
    tell("#headline, #pinned-headline, #slide-title", headline);
    tell("#status, #pinned-status", unposed ? "" : status(attempt, progress));
    setText(byId("verdict"), progress.result && !error ? typeset(verdict, app.structure.get()) : verdict);
    byId("stop").hidden = phase !== "running";
    byId("retry").hidden = !(phase === "stopped" || (phase === "failed" && !error?.line && !error?.choices));
  });

  const result = derived([app.progress], (progress) => progress.result);
  watch([result], (answer) => {
    const edited = !opensProblem(app.doc.get());
    fill(byId("point"), answer ? describePoint(answer, app.structure.get()?.posed) : []);
    fill(byId("values"), answer ? [numberLine(wholeValues(answer), true)] : []);
    fill(byId("reason"), answer ? [reason(app, answer)] : []);
    fill(byId("how-body"), answer ? [methods(answer), facts(answer, edited), exactCosts(app, answer)] : []);
    byId("how").hidden = !answer;
  });
  if (!page.embed && !page.kept) fill(byId("ask"), Object.entries(NOUNS).map(poseButton));
  mountSigns(app);
  mountProof(app);
}

/** The headline and the status also stand above a phone's other tabs, and on a slide. */
function tell(selector: string, text: string): void {
  for (const element of document.querySelectorAll(selector)) setText(element, text);
}

function mountCrossCheck(app: App): void {
  const crossCheck = byId<HTMLInputElement>("cross-check");
  crossCheck.addEventListener("change", () =>
    app.options.set({ ...app.options.get(), crossCheck: crossCheck.checked }),
  );
  watch([app.crossCheck], (on) => {
    crossCheck.checked = on;
  });
}

/** Stands for the button above the text, which a phone has on another tab. */
function poseButton([problem, noun]: [string, string]): HTMLElement {
  const button = html("button", { type: "button", class: "button" }, [`Find a maximum ${noun}`]);
  button.addEventListener("click", () => document.querySelector<HTMLElement>(`[data-problem="${problem}"]`)?.click());
  return button;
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
  structure: Structure | null,
): [string, string] {
  const posed = structure?.posed;
  if (error?.choices)
    return ["What should be solved?", "A matrix alone is not a problem. Choose a feasible set above its text."];
  if (error) return [error.line ? "This cannot be read yet" : "No answer", describeFault(error)];
  if (phase === "stopped") return ["Stopped", "The solve was stopped before it had an answer."];
  if (phase === "running" && place) {
    const turn = place === 1 ? "You are next" : `Number ${place.toLocaleString("en")} in the queue`;
    return [turn, "The server is busy with other problems. Yours goes on by itself, and keeps all of its time."];
  }
  if (posed?.problem === "sketch")
    return ["What should be solved on this graph?", "A graph alone is not a problem. Pose one, or fill it with data."];
  if (result) return [(posed && posedHeadline(posed, result)) || headline(result), remainder(result)];
  if (searching)
    return ["Closing the gap", "The optimum lies between the best point and the bound. Stop keeps the best so far."];
  if (structure?.ofBags) return ["Working up the tree", `It has ${plural(cliques.length, "bag")}.`];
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
function stepWords(
  { timeline: { turn }, index, step }: Position,
  { solved, cliques }: Progress,
  noun: string,
): [string, string] {
  const of = (count: number) => `${count.toLocaleString("en")} of ${plural(cliques.length, noun)}`;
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

/** The solver's message, less what the headline, the number line and the reason say. */
function remainder(result: Result): string {
  const { message, reason, status, unattained } = result;
  if (unattained) return message.replace(/^The \w+ is about \S+ and may/, "It may");
  const opening =
    status === "gap" ? /^The best point found has the value \S+?(?: and|;) / : /^The m\w+ is \S+?(?:, and|, but|;) /;
  if (!opening.test(message)) return message;
  const rest = message.replace(opening, "");
  const comparison = /^the ((computed )?QOP, CPP and DNN values agree|DNN relaxation (gives|does not reach))/;
  // A full stop and a space begin a further sentence, which is kept.
  const fresh = reason && comparison.test(rest) ? rest.replace(/^.*?\.( |$)/s, "") : rest;
  return fresh.replace(/^./, (letter) => letter.toUpperCase());
}

/** Why the values agree or differ. The name of the clique to blame selects it. */
function reason(app: App, result: Result): Child {
  const { reason: text, blame } = result;
  if (remainder(result).includes(text)) return null;
  const sentence = typeset(text, app.structure.get());
  const [, before, name, stop, after] = /^(.*?)(\{.*?\})([,.:;]?)(.*)$/s.exec(sentence) ?? [];
  if (blame === undefined || !name) return html("p", { class: "reason" }, [sentence]);
  const attributes = { type: "button", class: `blame ${app.colours.get()[blame]}`, "data-clique": blame };
  const phrase = html("span", { class: "blame-phrase" }, [html("button", attributes, [name]), stop]);
  return html("p", { class: "reason" }, [before, phrase, after]);
}

function methods(result: Result): HTMLElement {
  const all = Object.entries(wholeValues(result).methods ?? {}).filter(([, method]) => method);
  return html(
    "dl",
    { class: "facts methods" },
    all.map(([cone, method]) => pair(cone.toUpperCase(), method)),
  );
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
