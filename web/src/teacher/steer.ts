// What a teacher can do for one student.
import { fetchQR } from "../exercise/api";
import { copyOnClick } from "../exercise/controls";
import { byId, fill, html, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import {
  amendStudent,
  mergeStudents,
  type Review,
  type Running,
  relinkStudent,
  removeStudent,
  resetQuestion,
  secretLink,
} from "./api";
import { ask, askTime, confirmLoss } from "./confirm";

interface Shown {
  review: Review;
  question: number;
  /** The student's name, or their number while names are hidden. */
  who: string;
  named: boolean;
}

/** `changed` gets the new review, or nothing once the student is gone. */
export function mountSteering(running: () => Running | undefined, changed: (review?: Review) => unknown) {
  let shown: Shown | undefined;
  const input = (id: string) => byId<HTMLInputElement>(id);

  function onClick(id: string, act: (now: Shown & Running & { number: number }) => Promise<unknown>): void {
    byId(id).addEventListener("click", () => {
      const now = running();
      setText(byId("review-error"), "");
      if (!shown || !now) return;
      act({ ...shown, ...now, number: shown.review.number }).catch((error) =>
        setText(byId("review-error"), messageOf(error)),
      );
    });
  }

  onClick("review-reset", async ({ secret, number, question, who }) => {
    const text = `${who} gets all attempts again, and other numbers if the question has any. Their answers to this question and its marks are deleted.`;
    if (await confirmLoss(`Reset question ${question}?`, text, "Reset"))
      changed(await resetQuestion(secret, number, question));
  });
  onClick("review-extend", ({ secret, number, review, who, board }) =>
    askTime(
      `More time for ${who}`,
      "Open for them until",
      review.extendedTo,
      "No extension",
      async (extendedTo) => changed(await amendStudent(secret, number, { extendedTo })),
      board.assignment.expiresAt,
    ),
  );
  onClick("review-remove", async ({ secret, number, who }) => {
    if (!(await confirmLoss(`Remove ${who}?`, "Their answers are deleted, and their link stops working.", "Remove")))
      return;
    await removeStudent(secret, number);
    changed();
  });
  onClick("review-rename", async ({ secret, number, review }) => {
    const [name, id] = [input("rename-name"), input("rename-number")];
    [name.value, id.value] = [review.name, review.studentId];
    await ask("rename", async () =>
      changed(await amendStudent(secret, number, { name: name.value, studentId: id.value })),
    );
    name.value = id.value = "";
  });
  onClick("review-merge", async ({ secret, number, board, named }) => {
    const first = board.students.find((each) => each.number === number)?.twin ?? number;
    const others = board.students.filter((each) => each.number !== number);
    if (others.length === 0) throw new Error("Nobody else has joined.");
    const likely = others.find((each) => (each.twin ?? each.number) === first);
    const options = others.map((each) =>
      html("option", { value: each.number, selected: each === likely }, [
        `${named ? `${each.name} #` : "Student "}${each.number} (${each.marks}/${board.assignment.outOf})`,
      ]),
    );
    fill(input("merge-twin"), [html("option", { value: "" }, ["Choose…"]), ...options]);
    await ask("merge", async () => changed(await mergeStudents(secret, number, Number(input("merge-twin").value))));
    fill(input("merge-twin"), []);
  });
  onClick("review-link", async ({ secret, number, who }) => {
    setText(byId("relink-title"), `A link for ${who}`);
    input("relink-revoke").checked = false;
    let link = "";
    await ask("relink", async () => {
      link = secretLink((await relinkStudent(secret, number, input("relink-revoke").checked)).secret, "/work");
    });
    if (!link) return;
    input("handover-link").value = link;
    setText(byId("handover-title"), `The link for ${who}`);
    const closed = ask("handover", async () => {});
    // Without a picture the link can still be copied.
    const src = await fetchQR(link).catch(() => "");
    fill(byId("handover-qr"), [src && html("img", { src, alt: "QR code of the link", width: 220, height: 220 })]);
    await closed;
    input("handover-link").value = "";
    fill(byId("handover-qr"), []);
  });
  copyOnClick(byId("handover-copy"), () => input("handover-link").value);

  return {
    show(next: Shown): void {
      shown = next;
      setText(byId("review-error"), "");
    },
  };
}
