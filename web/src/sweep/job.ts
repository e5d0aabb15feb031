// Asks for the sweep that the options name, and again when anything changes but the swept value itself.
import { asUpload, request, sourceOf } from "../api";
import { byId, fill, html } from "../lib/dom";
import { messageOf } from "../lib/format";
import type { App } from "../state/app";
import { derived, signal, watch } from "../state/store";
import { setCaption } from "../views/stage";
import type { Sweep } from "./protocol";
import { rangeOf, roundUp } from "./ranges";
import { type Readings, withValue } from "./reading";
import { summarise } from "./words";

/** How long a question must stand before it is asked, so that a drag of another slider asks once. */
const SETTLE_MS = 250;
const MOST_STEPS = 60;

export function followSweep(app: App, { current }: Readings) {
  const question = derived([current, app.options], (reading, { sweep, sweepFrom, sweepTo }) => {
    const named = reading?.parameters.find(({ name }) => name === sweep);
    const parameter = named ?? reading?.parameters.find(({ integer }) => !integer) ?? reading?.parameters[0];
    if (!reading || !parameter) return null;
    const chosen = named && typeof sweepFrom === "number" && typeof sweepTo === "number" && sweepFrom < sweepTo;
    const { from, to } = chosen ? { from: sweepFrom, to: sweepTo } : rangeOf(parameter);
    const key = JSON.stringify([withValue(reading, parameter, "?"), parameter.name, from, to]);
    return { parameter, from, to, key };
  });
  const answer = signal<{ key: string; sweep?: Sweep; failure?: string } | null>(null);
  const fresh = derived([question, answer], (asked, got) => (asked?.key === got?.key && got?.sweep) || null);
  let running: { key: string; abort: AbortController; done: Promise<void> } | undefined;

  async function ask({ parameter, from, to, key }: NonNullable<ReturnType<typeof question.get>>, abort: AbortSignal) {
    await new Promise((resolve) => setTimeout(resolve, answer.get() ? SETTLE_MS : 0));
    const doc = app.doc.get();
    if (!doc || abort.aborted) return;
    const points = Math.round((to - from) / roundUp((to - from) / MOST_STEPS)) + 1;
    const query = { parameter: parameter.name, from: String(from), to: String(to), points: String(points) };
    const [path, call] = asUpload("/api/sweep", sourceOf(doc), query);
    const got = await request<Sweep>(path, { ...call, signal: abort }).then(
      (sweep) => ({ sweep }),
      (error) => ({ failure: messageOf(error) }),
    );
    if (abort.aborted) return;
    running = undefined;
    answer.set({ key, ...got });
  }

  function refresh(): void {
    const asked = question.get();
    if (asked?.key === running?.key) return;
    running?.abort.abort();
    running = undefined;
    if (!asked || asked.key === answer.get()?.key || app.view.get() !== "sweep") return;
    const abort = new AbortController();
    running = { key: asked.key, abort, done: ask(asked, abort.signal) };
  }

  const [choice, again] = [byId<HTMLSelectElement>("sweep-parameter"), byId("sweep-again")];
  const [first, last] = [byId<HTMLInputElement>("sweep-from"), byId<HTMLInputElement>("sweep-to")];
  choice.addEventListener("change", () => {
    const { sweepFrom: _from, sweepTo: _to, ...rest } = app.options.get();
    app.options.set({ ...rest, sweep: choice.value });
  });
  for (const field of [first, last]) {
    field.addEventListener("change", () => {
      const [sweepFrom, sweepTo] = [first.valueAsNumber, last.valueAsNumber];
      if (sweepFrom < sweepTo) app.options.set({ ...app.options.get(), sweep: choice.value, sweepFrom, sweepTo });
      const sweep = fresh.get();
      if (!(sweepFrom < sweepTo)) setCaption("sweep", "The range must run from a smaller number to a larger one.");
      else if (sweep) setCaption("sweep", summarise(sweep));
    });
  }
  byId("sweep-form").addEventListener("submit", (event) => event.preventDefault());
  again.addEventListener("click", () => answer.set(null));

  watch([derived([question], (asked) => asked?.key)], () => {
    const asked = question.get();
    if (!asked) return;
    const names = current.get()?.parameters.map(({ name }) => html("option", { value: name }, [name])) ?? [];
    fill(choice, names).value = asked.parameter.name;
    [first.value, last.value] = [String(asked.from), String(asked.to)];
  });
  watch([question, answer, app.view], (asked, got, view) => {
    // A link names the parameter and the range, since a guessed range depends on the value.
    const { sweep: named, sweepFrom: _from, sweepTo, ...rest } = app.options.get();
    const span = asked && asked.parameter.max === undefined && { sweepFrom: asked.from, sweepTo: asked.to };
    if (asked && view === "sweep" && (named !== asked.parameter.name || (span && sweepTo === undefined))) {
      app.options.set({ ...rest, sweep: asked.parameter.name, ...span });
    }
    refresh();
    const [sweep, failure] = [fresh.get(), asked?.key === got?.key && got?.failure];
    const waiting = asked ? `Sweeping ${asked.parameter.name}…` : "The sweep waits for the problem to be read.";
    setCaption("sweep", sweep ? summarise(sweep) : failure || waiting);
    again.hidden = !failure;
    byId("sweep").classList.toggle("is-waiting", !sweep);
  });

  return {
    /** The last sweep, which stays in sight, faded, until the next. */
    shown: derived([answer], (got) => got?.sweep ?? null),
    fresh,
    /** The sweep of this problem, once one that is under way has ended. */
    async settled(): Promise<Sweep | undefined> {
      await running?.done;
      return fresh.get() ?? undefined;
    },
  };
}
