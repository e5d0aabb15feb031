// One variant of a question, as a student would get it, with its solution.
import { createQuestion } from "../exercise/question";
import { workedSolution } from "../exercise/solution";
import { byId, fill, html, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import { fetchSample, type Item } from "./api";

let turn = 0;

export async function preview(item: Item): Promise<void> {
  const [dialog, body, mine] = [byId<HTMLDialogElement>("preview"), byId("preview-body"), ++turn];
  byId("preview-again").onclick = () => preview(item);
  if (!dialog.open) {
    setText(byId("preview-title"), "Preview");
    fill(body, [html("p", { class: "teach-lead" }, ["Making a variant…"])]);
    dialog.showModal();
  }
  try {
    const { title, question, solution } = await fetchSample(item);
    const [view, worked] = [createQuestion(question, {}, () => {}), await workedSolution(question, solution)];
    if (mine !== turn) return;
    setText(byId("preview-title"), title);
    fill(body, [
      html("div", { class: "ex-sheet" }, [view.statement, html("div", { class: "ex-answer" }, [view.inputs, worked])]),
    ]);
  } catch (error) {
    if (mine === turn) fill(body, [html("p", { class: "teach-error", role: "alert" }, [messageOf(error)])]);
  }
}
