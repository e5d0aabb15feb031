import "./proof.css";
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { saveFile, stemOf } from "../lib/files";
import type { Proof, ProvedEnd } from "../protocol";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { positionOf } from "../steps/timeline";
import { fraction } from "./answer-exact";
import { followProof, type ProofState } from "./proof-state";

const TITLES: Record<Proof["proves"], string> = {
  optimum: "Verified exactly",
  infeasibility: "Verified exactly",
  interval: "A wider interval is verified exactly",
  bound: "One side is verified exactly",
  nothing: "No certificate",
};

const ACTIONS = { absent: "", offered: "Make and check a proof", checking: "Cancel", failed: "Try again" };

/** The certificate of the answer: what it proves, what it leaves open, and its download. */
export function mountProof(app: App): void {
  const { state, ask, cancel } = followProof(app);
  const words = html("div", { class: "proof-words" });
  // One button serves every phase, so that the focus stays on it.
  const button = html("button", { type: "button", class: "button" });
  const box = fill(byId("proof"), [words, button]);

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
    box.dataset.state = now.phase === "answered" ? now.proof.proves : now.phase;
    words.ariaLive = document.activeElement === button ? "polite" : "off";
    fill(words, describe(now));
    button.hidden = now.phase === "absent" || (now.phase === "answered" && !now.proof.certificate);
    setText(button, now.phase === "answered" ? "Download the certificate" : ACTIONS[now.phase]);
  });
}

const title = (text: string) => html("h3", {}, [text]);
const note = (text: string) => html("p", { class: "note" }, [text]);

function describe(state: ProofState): Child[] {
  switch (state.phase) {
    case "absent":
    case "offered":
      return [title("Not checked yet"), note("A certificate lets anyone check this answer in exact arithmetic.")];
    case "checking":
      return [title("Checking a proof…"), note("A certificate is made, and then checked in exact arithmetic.")];
    case "failed":
      return [title("Not checked"), note(state.message)];
    case "answered":
      return [title(TITLES[state.proof.proves]), ...claim(state.proof), ...state.proof.notes.map(note)];
  }
}

function claim({ proves, report }: Proof): Child[] {
  if (!report) return [];
  const side = (name: string, end: ProvedEnd | null) =>
    end && html("div", {}, [html("dt", {}, [name]), html("dd", {}, [fraction(end.decimal)])]);
  if (proves === "infeasibility") return [html("p", {}, ["No point satisfies all the constraints."])];
  return [
    html("dl", { class: "facts" }, [side("Optimum at least", report.lower), side("Optimum at most", report.upper)]),
  ];
}
