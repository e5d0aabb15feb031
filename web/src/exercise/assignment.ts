// A student's work as the server knows it, and the Desk of each of its questions.
import { plural } from "../lib/format";
import { call, freshKey, persist, Refusal } from "./http";
import { slot } from "./memory";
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

/** randomUUID needs https, which a classroom's server may lack. */

export type Assignment = Awaited<ReturnType<typeof openAssignment>>;

export async function openAssignment(secret: string, changed: () => void) {
  const fetchWork = () => call<Work>("/api/class/work", undefined, secret);
  let work = await fetchWork();
  /** Counts updates, so that a slow reload cannot undo a newer answer. */
  let updates = 0;

  /** An answer that was sent and not acknowledged. It keeps its key, also over a reload, and so counts once. */
  const pending = (number: number) => slot<{ key: string; answer: Answer }>(`work.${secret}.${number}.pending`);

  async function reload(): Promise<void> {
    const mine = ++updates;
    const fresh = await fetchWork();
    if (mine !== updates) return;
    work = fresh;
    changed();
  }

  function desk(first: Task, onward: HTMLElement): Desk {
    const { number, question } = first;
    const task = () => work.tasks[number - 1] ?? first;

    async function post<T>(action: string, body: object, taskOf: (reply: T) => Task): Promise<T> {
      try {
        const reply = await call<T>(`/api/class/work/${number}/${action}`, body, secret);
        updates++;
        work.tasks[number - 1] = taskOf(reply);
        changed();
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
      draft: slot(`work.${secret}.${number}.draft`),
      standing: () => ({
        open: !work.closed && !isOver(task()),
        note: describeTask(task(), work.closed),
        hints: task().hints ?? [],
        hintsLeft: task().hintsLeft,
        forfeits: !task().solutionReady,
        last: task().last,
      }),
      async submit(answer, retrying) {
        const [{ last }, unsent] = [task(), pending(number)];
        if (last && sameAnswer(last.answer, answer)) {
          unsent.set(undefined);
          return last.verdict;
        }
        const earlier = unsent.get();
        const body = earlier && sameAnswer(earlier.answer, answer) ? earlier : { key: freshKey(), answer };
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

  return { work: () => work, reload, desk, unsent: (number: number) => pending(number).get()?.answer };
}
