// A question at work: checking, feedback, hints and the solution. Practice and assignments differ only in their Desk.

import { Refusal } from "../api";
import { fill, html, setAttributes, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import type { Slot } from "../lib/storage";
import { button } from "./controls";
import type { Answer, Question, Solution, Verdict } from "./protocol";
import { createQuestion } from "./question";
import { workedSolution } from "./solution";
import { prose } from "./typeset";

export interface Standing {
  /** Answers are still taken. */
  open: boolean;
  /** What a student should know before checking, such as the attempts left. */
  note: string;
  /** The marks so far, and how they are earned. */
  terms?: string;
  /** The teacher does not show the solution yet. */
  withheld?: boolean;
  hints: string[];
  hintsLeft: number;
  /** Seeing the solution would forfeit the question. */
  forfeits: boolean;
  last: { answer: Answer; verdict: Verdict } | null;
}

export interface Desk {
  question: Question;
  draft: Slot<Answer>;
  /** Leads on, once the question is over. */
  onward: HTMLElement;
  standing(): Standing;
  /** `partial` asks for marks although a part is blank. */
  submit(answer: Answer, retrying: () => void, partial?: boolean): Promise<Verdict>;
  hint(): Promise<void>;
  solution(giveUp: boolean): Promise<Solution>;
}

const HEADINGS = { right: "Right", wrong: "Not quite", unreadable: "Not checked yet", undecided: "Undecided" };

export const sameAnswer = (a: Answer, b: Answer) =>
  Object.keys({ ...a, ...b }).every((name) => JSON.stringify(a[name] ?? []) === JSON.stringify(b[name] ?? []));

export function createSheet(desk: Desk) {
  const begun = desk.standing();
  const start = (begun.open ? desk.draft.get() : undefined) ?? begun.last?.answer ?? {};
  const view = createQuestion(desk.question, start, (answer) => {
    desk.draft.set(answer);
    feedback.classList.add("is-stale");
    checkRest.hidden = true;
    view.blame();
  });
  const feedback = html("div", { class: "ex-feedback", role: "status", tabindex: -1 });
  const check = html("button", { class: "button primary" }, ["Check"]);
  // A second, deliberate press, so that Enter in the first box spends no attempt.
  const checkRest = button("button", ["Leave it blank and use an attempt"], () => run(() => submit(true)));
  checkRest.hidden = true;
  const hint = button("button", [], () => run(askHint));
  const reveal = button("ex-quiet", [], () => (desk.standing().forfeits ? confirm(true) : run(() => solve(false))));
  const keepTrying = button("button", ["Keep trying"], () => confirm(false));
  const warning = html("div", { class: "ex-confirm", role: "group", "aria-label": "Give up?", hidden: true }, [
    html("p", {}, ["Seeing the solution ends this question, and you keep only the marks that you have so far."]),
    keepTrying,
    button("button", ["Give up and show it"], () => run(() => solve(true))),
  ]);
  const note = html("p", { class: "ex-note" });
  const terms = html("p", { class: "ex-terms" });
  const hints = html("ol", { class: "ex-hints", "aria-label": "Hints", "aria-live": "polite" });
  const form = html("form", { class: "ex-card ex-answer" }, [
    view.inputs,
    feedback,
    html("div", { class: "ex-buttons" }, [check, checkRest, desk.onward, hint, reveal]),
    note,
    terms,
    warning,
    hints,
  ]);
  let [busy, solved, wasOpen] = [false, false, begun.open];

  function say(status: string, heading: string, text: string): void {
    setAttributes(feedback, { class: "ex-feedback", "data-status": status });
    fill(feedback, [html("strong", {}, [heading]), html("p", {}, prose(text))]);
  }

  function showVerdict(answer: Answer, { status, feedback: text, field, parts = {}, partial }: Verdict): void {
    checkRest.hidden = !partial;
    const partly = status === "wrong" && Object.values(parts).includes(true);
    view.mark(answer, parts);
    say(status, partly ? "Partly right" : HEADINGS[status], text.replace(/^That is right\. ?/, ""));
    view.blame(status === "right" ? undefined : field);
  }

  function confirm(asking: boolean): void {
    warning.hidden = !asking;
    (asking ? keepTrying : reveal).focus();
  }

  function refresh(): void {
    const now = desk.standing();
    // A question that has ended shows the answer that counted, even if another device gave it.
    if (wasOpen && !now.open && now.last) {
      view.put(now.last.answer);
      showVerdict(now.last.answer, now.last.verdict);
    }
    wasOpen = now.open;
    view.lock(!now.open);
    // Not `disabled`, which would drop the keyboard's focus.
    for (const control of [check, checkRest, hint, reveal]) control.ariaDisabled = String(busy);
    check.hidden = !now.open;
    if (!now.open) checkRest.hidden = true;
    desk.onward.hidden = now.open;
    hint.hidden = !now.open || now.hintsLeft === 0;
    setText(hint, `Hint ${now.hints.length + 1} of ${now.hints.length + now.hintsLeft}`);
    reveal.hidden = solved || Boolean(now.withheld);
    setText(reveal, now.forfeits ? "Give up" : "Solution");
    if (!now.forfeits) warning.hidden = true;
    setText(note, now.note);
    setText(terms, now.terms ?? "");
    for (const text of now.hints.slice(hints.children.length)) hints.append(html("li", { tabindex: -1 }, prose(text)));
  }

  /** Runs one request at a time. `act` returns what to bring into view. */
  async function run(act: () => Promise<Element | null>): Promise<void> {
    if (busy) return;
    const focused = document.activeElement;
    busy = true;
    refresh();
    const result = await act().catch((error) => {
      say("failed", error instanceof Refusal ? "Not accepted" : "No connection", messageOf(error));
      return feedback;
    });
    busy = false;
    refresh();
    const target = result ?? hints.lastElementChild;
    const stays = focused instanceof HTMLElement && focused.offsetParent && !focused.matches(":disabled");
    const focus = stays ? focused : target;
    if (focus instanceof HTMLElement) focus.focus({ preventScroll: true });
    target?.scrollIntoView({ block: "nearest" });
  }

  async function submit(partial = false): Promise<Element> {
    setText(check, "Checking…");
    const retrying = () => say("waiting", "Still sending", "The connection is poor. Your answer will count only once.");
    try {
      const sent = view.answer();
      const verdict = await desk.submit(sent, retrying, partial);
      // On a slow line the student may have gone on editing.
      if (verdict.status === "right") view.put(sent);
      showVerdict(sent, verdict);
      feedback.classList.toggle("is-stale", !sameAnswer(sent, view.answer()));
      setText(check, "Check");
    } catch (error) {
      setText(check, error instanceof Refusal ? "Check" : "Send again");
      if (error instanceof Refusal) throw error;
      throw new Error(`${messageOf(error)} Your answer is kept here, and sending it again is safe.`);
    }
    return feedback;
  }

  async function askHint(): Promise<null> {
    await desk.hint();
    return null;
  }

  async function solve(giveUp: boolean): Promise<Element> {
    const section = await workedSolution(desk.question, await desk.solution(giveUp));
    solved = true;
    return form.appendChild(section);
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (desk.standing().open) void run(submit);
  });
  if (begun.last) {
    showVerdict(begun.last.answer, begun.last.verdict);
    feedback.classList.toggle("is-stale", !sameAnswer(begun.last.answer, view.answer()));
  }
  refresh();
  return {
    element: html("div", { class: "ex-sheet" }, [view.statement, form]),
    refresh,
    answer: view.answer,
    send: () => run(submit),
  };
}
