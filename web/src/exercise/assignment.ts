// A student's work as the server knows it, and the Desk of each of its questions.

import { persist, Refusal } from "../api";
import { plural } from "../lib/format";
import { freshKey } from "../lib/storage";
import { call } from "./api";
import { kept } from "./memory";
import type { Answer, Solution, Task, Verdict, Work } from "./protocol";
import { type Desk, sameAnswer } from "./sheet";

export const isOver = ({ state }: Task) => state === "right" || state === "failed";

export function describeTask(task: Task, closed: boolean): string {
  if (task.state === "right") return `Right, in ${plural(task.attemptsUsed, "attempt")}`;
  if (task.state === "failed") return task.attemptsLeft === 0 ? "No attempts left" : "Solution seen";
  if (closed) return task.attemptsUsed ? "Not solved" : "Not answered";
  if (task.attemptsLeft !== null) return `${plural(task.attemptsLeft, "attempt")} left`;
  return task.attemptsUsed ? `${plural(task.attemptsUsed, "attempt")} so far` : "As many attempts as you need";
}

export const outOf = (marks: number, points: number) => `${marks} of ${plural(points, "point")}`;

/** What a student should know of the marking before they check an answer. */
function describeTerms(task: Task, { partMarks, closed, solutions }: Work): string {
  const { fields, kind } = task.question;
  const guessable = fields.some(({ type }) => /choice|order/.test(type)) || (kind === "gap" && fields.length > 1);
  const over = closed || isOver(task);
  return [
    task.attemptsUsed > 0 &&
      `You have ${outOf(task.marks, task.points)}${task.renewed && task.marks > 0 ? " from your earlier numbers" : ""}${over ? "." : ", and your best attempt counts."}`,
    !over && partMarks && guessable && "A choice earns less after each wrong try.",
    over && !task.solutionReady && solutions === "closed" && "The solution opens when the assignment closes.",
  ]
    .filter(Boolean)
    .join(" ");
}

export type Assignment = Awaited<ReturnType<typeof openAssignment>>;

export async function openAssignment(secret: string, changed: (work: Work) => void) {
  const fetchWork = () => call<Work>("/api/class/work", undefined, secret);
  let work = await fetchWork();
  /** Counts updates, so that a slow reload cannot undo a newer answer. */
  let updates = 0;

  /** An answer that was sent and not acknowledged. It keeps its key, also over a reload, and so counts once. */
  const pending = (edition: string) =>
    kept<{ key: string; answer: Answer; partial?: boolean }>(`work.${secret}.${edition}.pending`);

  async function reload(): Promise<void> {
    const mine = ++updates;
    const fresh = await fetchWork();
    if (mine !== updates) return;
    work = fresh;
    changed(work);
  }

  function desk(first: Task, onward: HTMLElement): Desk {
    const { edition, question } = first;
    const task = () => work.tasks.find((each) => each.edition === edition) ?? first;

    async function post<T>(action: string, body: object, taskOf: (reply: T) => Task): Promise<T> {
      try {
        const reply = await call<T>(`/api/class/work/${task().number}/${action}`, { ...body, edition }, secret);
        updates++;
        work.tasks = work.tasks.map((each) =>
          each.edition === edition ? { ...taskOf(reply), number: each.number } : each,
        );
        work.score = work.tasks.filter(({ state }) => state === "right").length;
        work.marks = Math.round(work.tasks.reduce((sum, { marks }) => sum + 100 * marks, 0)) / 100;
        changed(work);
        return reply;
      } catch (error) {
        // A refusal means that this page is behind. If the reload fails too, the refusal still says why.
        if (error instanceof Refusal) await reload().catch(() => {});
        throw error;
      }
    }

    return {
      question,
      onward,
      draft: kept(`work.${secret}.${edition}.draft`),
      standing: () => ({
        open: !work.closed && !isOver(task()),
        note: describeTask(task(), work.closed),
        hints: task().hints ?? [],
        hintsLeft: task().hintsLeft,
        terms: describeTerms(task(), work),
        withheld: !task().solutionReady && work.solutions !== "finished",
        forfeits: !task().solutionReady,
        last: task().last,
      }),
      async submit(answer, retrying, partial) {
        const [{ last }, unsent] = [task(), pending(edition)];
        if (last && sameAnswer(last.answer, answer)) {
          unsent.set(undefined);
          return last.verdict;
        }
        const earlier = unsent.get();
        const again = earlier && sameAnswer(earlier.answer, answer) ? earlier : undefined;
        const body = { key: again?.key ?? freshKey(), answer, partial: partial || again?.partial };
        unsent.set(body);
        try {
          const send = () => post<{ verdict: Verdict; task: Task }>("answer", body, (reply) => reply.task);
          const { verdict } = await persist(send, retrying);
          unsent.set(undefined);
          return verdict;
        } catch (error) {
          if (error instanceof Refusal) unsent.set(undefined);
          throw error;
        }
      },
      async hint() {
        await post<Task>("hint", { hint: (task().hints?.length ?? 0) + 1 }, (reply) => reply);
      },
      solution: async (giveUp) =>
        (await post<{ solution: Solution; task: Task }>("solution", { giveUp }, (reply) => reply.task)).solution,
    };
  }

  return { work: () => work, reload, desk, unsent: ({ edition }: Task) => pending(edition).get()?.answer };
}
