// One student's own questions, attempts and solutions.
import "./review.css";
import { describeTask, outOf } from "../exercise/assignment";
import { button } from "../exercise/controls";
import { createQuestion } from "../exercise/question";
import { answerList, workedSolution } from "../exercise/solution";
import { prose } from "../exercise/typeset";
import { byId, fill, html, setAttributes, setText } from "../lib/dom";
import { messageOf, plural } from "../lib/format";
import { fetchReview, type Review, type Round, type Running } from "./api";
import { rosterNotes } from "./roster";
import { mountSteering } from "./steer";
import { describeTime } from "./time";

export interface Opening {
  student: number;
  question?: number;
  /** Names are on the page already. */
  named?: boolean;
  /** Shows one question as an example, with nothing that tells whose it is. */
  example?: string;
}

async function roundView(
  { question, solution, attempts }: Round,
  points: number,
  example: string | undefined,
  unanswered: string,
): Promise<HTMLElement> {
  const view = createQuestion(
    question,
    (attempts.find(({ verdict }) => verdict.short === example) ?? attempts.at(-1))?.answer ?? {},
    () => {},
  );
  view.lock(true);
  const tries = attempts.map(({ answer, verdict, at, marks }, i) =>
    html("li", { "data-status": verdict.status, class: verdict.short === example && "is-example" }, [
      html("p", { class: "eyebrow" }, [
        `Attempt ${i + 1} · ${outOf(marks, points)} · ${describeTime(at).replace(/^on /, "")}`,
      ]),
      answerList(question, answer, verdict.parts),
      html("p", { class: "ex-note" }, prose(verdict.feedback)),
    ]),
  );
  return html("div", { class: "ex-sheet" }, [
    view.statement,
    html("div", { class: "ex-answer" }, [
      tries.length > 0
        ? html("ol", { class: "review-attempts" }, tries)
        : html("p", { class: "ex-note" }, [unanswered]),
      await workedSolution(question, solution),
    ]),
  ]);
}

export function mountReview(running: () => Running | undefined): (opening: Opening) => Promise<void> {
  const dialog = byId<HTMLDialogElement>("review");
  let at: Opening = { student: 0 };
  let turn = 0;
  const steering = mountSteering(running, (review) => (review ? draw(review) : dialog.close()));

  async function draw(review: Review): Promise<void> {
    const [mine, task] = [++turn, review.tasks[(at.question ?? 1) - 1] ?? review.tasks[0]];
    if (!task) return;
    const bare = at.example !== undefined;
    const who = at.named ? review.name : `Student ${review.number}`;
    setText(byId("review-title"), bare ? `An example: ${at.example}` : who);
    const row = running()?.board.students.find(({ number }) => number === review.number);
    const facts = [
      at.named && `#${review.number}`,
      at.named && review.studentId && `student number ${review.studentId}`,
      ...(row ? rosterNotes(row, Boolean(at.named)) : []),
      outOf(review.marks, review.outOf),
      review.extendedTo && `extended until ${describeTime(review.extendedTo).replace(/^on /, "")}`,
    ];
    setText(byId("review-facts"), bare ? "" : facts.filter(Boolean).join(" · "));
    const pills = review.tasks.map((each) => {
      const pill = button("", [String(each.number)], async () => {
        at.question = each.number;
        await draw(review);
        byId("review-pills").querySelector<HTMLElement>("[aria-current]")?.focus();
      });
      setAttributes(pill, {
        "aria-label": `Question ${each.number}`,
        "data-state": each.state,
        "aria-current": each === task && "true",
      });
      return pill;
    });
    fill(byId("review-pills"), pills);
    setText(byId("review-question"), `${task.number}. ${task.title}`);
    const carried = task.marks > Math.max(0, ...task.attempts.map(({ marks }) => marks));
    const notes = [
      `${outOf(task.marks, task.points)}${carried ? ", earned on an earlier variant" : ""}`,
      describeTask(task, review.closed),
      task.hints.length > 0 && plural(task.hints.length, "hint"),
    ];
    setText(byId("review-standing"), notes.filter(Boolean).join(" · "));
    steering.show({ review, question: task.number, who, named: Boolean(at.named) });
    const unanswered = task.earlier.length > 0 ? "No answer to this variant." : "No answer yet.";
    const [now, ...earlier] = await Promise.all(
      [task, ...task.earlier].map((round) => roundView(round, task.points, at.example, unanswered)),
    );
    if (mine !== turn) return;
    const summary = "An earlier variant, replaced after its solution was read";
    fill(byId("review-body"), [
      now,
      ...earlier.map((round) => html("details", { open: bare || carried }, [html("summary", {}, [summary]), round])),
    ]);
  }

  dialog.addEventListener("close", () => {
    if (dialog.open) return;
    turn++;
    for (const id of ["review-title", "review-facts", "review-body"]) fill(byId(id), []);
  });

  return async (opening) => {
    const secret = running()?.secret;
    if (!secret) return;
    at = opening;
    dialog.toggleAttribute("data-bare", opening.example !== undefined);
    try {
      await draw(await fetchReview(secret, opening.student));
    } catch (error) {
      dialog.toggleAttribute("data-bare", true);
      setText(byId("review-title"), "This work did not open");
      setText(byId("review-facts"), messageOf(error));
      for (const id of ["review-question", "review-standing"]) setText(byId(id), "");
    }
    if (!dialog.open) dialog.showModal();
  };
}
