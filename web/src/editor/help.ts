// The Syntax dialog. Each kind of notation comes with a whole problem that can be opened.
import { fill, html } from "../lib/dom";
import type { App } from "../state/app";

const TOPICS = [
  {
    title: "Term by term",
    says: "Variables are nonnegative unless they are declared free. A # starts a comment.",
    text: "minimize x^2 - 3 x*y + z\nsubject to\n  x + y = 1\n  -1 <= z <= 1\nfree z\nbinary y\n",
  },
  {
    title: "Parameters",
    says: "Each gets a slider, and Sweep plots the three values against it.",
    text: "param a = 1 in [0, 4] step 0.1\nminimize x^2 + y^2 + a x*y\nsubject to\n  x + y = 1\n",
  },
  {
    title: "Sums and rows",
    says: "A sum takes the product after it, so several terms need brackets.",
    text: "param n = 5 in 3..9\nmaximize sum(i in 1..n-1) x[i] x[i+1]\nsubject to\n  sum(x) = 1\n  x[i] <= 0.4 for i in 1..n\n",
  },
  {
    title: "Vectors and matrices",
    says: "A semicolon ends a row, and a prime transposes.",
    text: "Q = [2 -3; -3 1]\nA = [1 1]\nb = [1]\nminimize x'Qx\nsubject to\n  Ax = b\n",
  },
  {
    title: "LaTeX",
    says: "Paste a formula or a whole environment from a paper.",
    text: "\\min \\sum_{i=1}^{3} i x_i^2 \\\\\n\\text{s.t.} \\sum_{i=1}^{3} x_i = 1\n",
  },
];

let dialog: HTMLDialogElement | undefined;

function createDialog(app: App): HTMLDialogElement {
  const made = html("dialog", { class: "dialog syntax", "aria-labelledby": "syntax-title" });
  const close = html("button", { type: "button", class: "button" }, ["Close"]);
  close.addEventListener("click", () => made.close());
  const topics = TOPICS.map(({ title, says, text }) => {
    const open = html("button", { type: "button", class: "button", "aria-label": `Try it: ${title}` }, ["Try it"]);
    open.addEventListener("click", () => {
      app.doc.set({ filename: "", text, origin: "example" });
      made.close();
    });
    return html("section", {}, [
      html("div", {}, [html("h3", {}, [title]), html("p", {}, [says]), open]),
      html("pre", {}, [text]),
    ]);
  });
  return document.body.appendChild(
    fill(made, [
      html("div", { class: "syntax-head" }, [html("h2", { id: "syntax-title" }, ["Write it as on paper"]), close]),
      ...topics,
      html("p", {}, [
        "Tab takes the word that the editor offers, and Ctrl+Space lists them all. Undo brings your own problem back.",
      ]),
    ]),
  );
}

export function showHelp(app: App): void {
  dialog ??= createDialog(app);
  dialog.showModal();
}
