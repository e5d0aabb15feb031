// The student's view inside a SCORM package. The package names the learner and keeps their secret, and
// is told of no work but the one that it opened. Messages go to, and come from, its origin alone.
import { persist, Refusal } from "../api";
import { byId, fill, html } from "../lib/dom";
import { call } from "./api";
import { isOver } from "./assignment";
import { failureCard } from "./controls";
import type { Work } from "./protocol";
import { runWork } from "./work";

const LONGEST_NAME = 80;

interface Learner {
  name: string;
  studentId: string;
  key: string;
  secret?: string;
}

const say = (title: string, text: string) =>
  fill(byId("work-failure"), [
    html("div", { class: "ex-card ex-failure" }, [html("h1", {}, [title]), html("p", {}, [text])]),
  ]);

export function mountCourse(): void {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const [code, course] = [fragment.get("code"), fragment.get("course") ?? ""];
  if (parent === window || !code || !/^https?:\/\/[^/*]+$/.test(course)) {
    say("Open this from your course", "This page shows an assignment inside Moodle, Canvas or Blackboard.");
    return;
  }

  async function secretOf({ name, studentId, key, secret }: Learner): Promise<string> {
    try {
      if (secret) return await call("/api/class/work", undefined, secret).then(() => secret);
    } catch (error) {
      // A student whom the teacher removed starts again.
      if (!(error instanceof Refusal)) throw error;
    }
    const shown = [...(name || studentId || "Student")].slice(0, LONGEST_NAME).join("");
    const join = () =>
      call<{ secret: string }>("/api/class/join", { code, name: shown, studentId, key, fromCourse: true });
    return (await persist(join, () => {})).secret;
  }

  async function open(learner: Learner): Promise<void> {
    try {
      const secret = await secretOf(learner);
      let told = "";
      const changed = ({ marks, outOf, closed, tasks }: Work) => {
        const score = { type: "cliquelab:score", secret, marks, outOf, complete: closed || tasks.every(isOver) };
        if (told !== JSON.stringify(score)) parent.postMessage(score, course);
        told = JSON.stringify(score);
      };
      await runWork(secret, { changed, lost: (text) => say("This work is no longer here", text) });
    } catch (error) {
      if (error instanceof Refusal && error.code === "no_such_code") {
        say("This assignment is no longer here", "It has expired, or your teacher has deleted it.");
      } else fill(byId("work-failure"), [failureCard(error, () => open(learner))]);
    }
  }

  addEventListener("message", function greet({ origin, source, data }) {
    if (origin !== course || source !== parent || data?.type !== "cliquelab:learner") return;
    removeEventListener("message", greet);
    void open(data);
  });
  parent.postMessage({ type: "cliquelab:ready" }, course);
}
