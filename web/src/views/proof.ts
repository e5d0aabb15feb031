import "./proof.css";
import { keptProof } from "../kept/proof";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { saveFile, stemOf } from "../lib/files";
import type { Proof, ProvedEnd } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { positionOf } from "../steps/timeline";
import { fraction } from "./answer-exact";
import type { ProofState } from "./proof-state";

const TITLES: Record<Proof["proves"], string> = {
  optimum: "Verified exactly",
  infeasibility: "Verified exactly",
  unboundedness: "Verified exactly",
  interval: "A wider interval is verified exactly",
  bound: "One side is verified exactly",
  nothing: "Computed, with no certificate",
};

const PHASES = {
  absent: "Computed, not checked yet",
  offered: "Computed, not checked yet",
  checking: "Checking a proof…",
  failed: "Computed, not checked",
};

const ACTIONS = { absent: "", offered: "Make and check a proof", checking: "Cancel", failed: "Try again" };

/** The certificate of the answer, as one line that opens: what it proves, what it leaves open, and its download. */
export function mountProof(app: App): void {
  const { state, ask, cancel } = keptProof(app);
  const [title, scope] = [html("strong"), html("span")];
  const words = html("div", { class: "proof-words" });
  // One button serves every phase, so that the focus stays on it.
  const button = html("button", { type: "button", class: "button" });
  const summary = html("summary", {}, [title, scope]);
  const box = fill(byId("proof"), [html("details", {}, [summary, words, button])]);

  button.addEventListener("click", () => {
    const now = state.get();
    if (now.phase === "checking") cancel();
    else if (now.phase !== "answered") ask();
    else {
      const file = new Blob([JSON.stringify(now.proof.certificate)], { type: "application/json" });
      saveFile(`${stemOf(now.source.filename)}.certificate.json`, file);
    }
  });

  watch([app.progress, positionOf(app)], ({ result }, { stepping }) => {
    box.hidden = !result || stepping;
  });
  watch([state], (now) => {
    const answered = now.phase === "answered";
    box.dataset.state = answered ? now.proof.proves : now.phase;
    summary.ariaLive = document.activeElement === button ? "polite" : "off";
    setText(title, answered ? TITLES[now.proof.proves] : PHASES[now.phase]);
    setText(scope, answered ? scopeOf(now.proof) : "");
    fill(words, describe(now));
    button.hidden = now.phase === "absent" || (answered && !now.proof.certificate);
    setText(button, answered ? "Download the certificate" : ACTIONS[now.phase]);
  });
}

/** What the title covers, so that the one line claims no more than the checker accepted. */
function scopeOf({ proves, verdict }: Proof): string {
  if (proves === "infeasibility") return ": infeasible";
  if (proves === "unboundedness") return ": unbounded";
  if (proves !== "optimum") return "";
  return { equal: ": all three values", gap: ": the value and the gap", none: ": the value" }[verdict ?? "none"];
}

const note = (text: string) => html("p", { class: "note" }, [text]);

function describe(state: ProofState): Child[] {
  switch (state.phase) {
    case "absent":
    case "offered":
      return [note("A certificate lets anyone check this answer in exact arithmetic.")];
    case "checking":
      return [note("A certificate is made, and then checked in exact arithmetic.")];
    case "failed":
      return [note(state.message)];
    case "answered":
      return [...claim(state.proof), ...broken(state.proof), ...state.proof.notes.map(note)];
  }
}

function claim({ proves, report, verdict }: Proof): Child[] {
  if (!report) return [];
  if (proves === "infeasibility") return [html("p", {}, ["No point satisfies all the constraints."])];
  if (proves === "unboundedness") {
    return [html("p", {}, ["From a feasible point, the objective improves without limit along a feasible ray."])];
  }
  const side = (name: string, end?: ProvedEnd | null) =>
    end ? html("div", {}, [html("dt", {}, [name]), html("dd", {}, [fraction(end.decimal)])]) : null;
  return [
    html("dl", { class: "facts" }, [
      side("Optimum at least", report.lower),
      side("Optimum at most", report.upper),
      side("A DNN matrix reaches", report.matrix),
    ]),
    verdict === "equal" ? note("The DNN and CPP values lie between the same two ends.") : null,
  ];
}

/** The copositive inequality that parts the DNN's matrix from every mixture of feasible points. */
function broken({ inequality }: Proof): Child[] {
  if (!inequality) return [];
  const where = inequality.orthant ? "every nonnegative point" : "every feasible point";
  const value = String(Number(inequality.atMatrix.toPrecision(4))).replace("-", "−");
  return [
    html("h3", {}, ["The copositive inequality that it breaks"]),
    html("p", { class: "proof-form" }, [`${inequality.form}\u00a0≥\u00a00`]),
    note(
      `This holds at ${where}, and so for every mixture of such points. At the DNN matrix the left side is ${value}.`,
    ),
  ];
}
