import { constantWords, messageOfBag, symbolOf, upSentence } from "../bags/message";
import { cliqueName } from "../lib/cliques";
import { withMinus } from "../lib/format";
import type { BagStep, SolveEvent, Structure } from "../protocol";
import type { App } from "../state/app";
import { rulesSummary } from "./rules";
import type { Position } from "./timeline";
import { typeset } from "./wording";

/** A variable that is named by a number, where the solver's sentence gives it a value. */
const ASSIGNED_NUMBER = /(With |chooses |, )(\d+)(?= = )/g;
const symbolsIn = (_: string, before: string, name: string) => before + symbolOf(name);

/** The current step's sentence; at the end, how the selected clique passed its value up. */
export function sentence(app: App, { step, timeline }: Position, selection: number | null): string {
  const run = app.story.get();
  if (!run || !step) return "";
  const { event } = step;
  if (run.structure.ofBags) {
    const selected = run.events.find(({ clique }) => clique === selection);
    return bagSentence(app, run.structure, (event.type === "result" && selected) || event);
  }
  if (event.type === "rule_checked") {
    const rules = run.events.slice(step.start, step.end).flatMap((e) => (e.type === "rule_checked" ? [e.rule] : []));
    return `Clique ${cliqueName(run.structure, event.clique)}: ${rulesSummary(rules)}`;
  }
  const negated = run.structure.maximize ? " The solver minimises the negated objective, so signs are reversed." : "";
  if (event.type === "structure") return `${event.text ?? ""}${negated}`;
  if (event.type !== "result") return typeset(event.text ?? "", run.structure);
  const passed = timeline.passedUp.get(selection ?? -1)?.event.text;
  if (passed) return typeset(passed, run.structure);
  if (run.structure.bags && timeline.steps.length <= 2)
    return "This block was solved on its tree of bags. The steps are in the graph of your variables.";
  if (run.structure.cliques.length < 2) return `Press play to watch the solve.${negated}`;
  if (app.view.get() === "pattern")
    return "Each clique is a coloured block of the matrix. No term or constraint uses an entry outside them.";
  return `Each clique shows the value that it passes up the tree.${negated || " Select one, or press play to see how."}`;
}

function bagSentence(app: App, structure: Structure, event: SolveEvent): string {
  if (event.type === "result") {
    const exact = app.progress.get().cliques.every(({ passed }) => passed && passed.kind !== "none");
    const what = exact
      ? "Each bag passes a table or a curve up the tree."
      : "Some of these bags have no exact table or curve.";
    return `${what} Select one, or press play to see the steps.`;
  }
  if (event.type !== "bag_passed_up") return withMinus((event.text ?? "").replace(ASSIGNED_NUMBER, symbolsIn));
  const passed = app.progress.get().cliques[event.clique]?.passed ?? event.bag;
  const said = upSentence(messageOfBag(structure, passed), event.text);
  return passed.kind === "number" ? withConstant(app, said) : said;
}

/** Adds how the bags' numbers make the optimum. It reads the whole run, since a step comes before the result. */
export function withConstant(app: App, text: string): string {
  const run = app.story.get();
  const last = run?.events.at(-1);
  if (!run?.structure.ofBags || last?.type !== "result") return text;
  const passed = run.structure.cliques.map((): BagStep | undefined => undefined);
  for (const event of run.events) if (event.type === "bag_passed_up") passed[event.bag.index] = event.bag;
  return `${text} ${constantWords(run.structure, passed, last.result)}`.trim();
}
