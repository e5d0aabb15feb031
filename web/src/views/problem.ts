import "./problem.css";
import { describeFault } from "../api";
import type { Editor } from "../editor/editor";
import { byId, fill, html, setText } from "../lib/dom";
import { readSource } from "../lib/files";
import { messageOf } from "../lib/format";
import type { Fault } from "../protocol";
import type { App } from "../state/app";
import { signal, watch } from "../state/store";

const MOST_WARNINGS = 20;

/** The left panel: the editor, what the reader said of its text, and the ways to open a file. */
export function mountProblem(app: App): void {
  const refusal = signal<Fault | null>(null);
  let editor: Editor | undefined;
  import("../editor/editor").then(
    ({ createEditor }) => {
      editor = createEditor(app, byId("editor"));
    },
    () => refusal.set({ message: "The editor could not be loaded. Reload the page." }),
  );

  acceptFiles((file) =>
    readSource(file).then(
      (source) => app.doc.set({ ...source, origin: "file" }),
      (error) => refusal.set({ message: messageOf(error) }),
    ),
  );
  app.doc.subscribe(() => refusal.set(null));

  function message(fault: Fault, kind: string): HTMLElement {
    const attributes = { class: `message ${kind}` };
    if (!fault.line) return html("p", attributes, [fault.message]);
    const button = html("button", { type: "button", ...attributes }, [describeFault(fault)]);
    button.addEventListener("click", () => editor?.reveal(fault));
    return button;
  }

  watch([app.doc], (doc) => setText(byId("filename"), doc?.filename ?? ""));
  watch([app.attempt, refusal], ({ error, warnings }, refused) => {
    fill(byId("messages"), [
      refused && message(refused, "error"),
      error && message(error, "error"),
      ...warnings.slice(0, MOST_WARNINGS).map((warning) => message(warning, "warning")),
      warnings.length > MOST_WARNINGS &&
        message({ message: `And ${warnings.length - MOST_WARNINGS} more.` }, "warning"),
    ]);
  });
}

/** Takes a file from the button, or dropped anywhere on the page. */
function acceptFiles(open: (file: File) => void): void {
  const input = byId<HTMLInputElement>("file");
  byId("open").addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (file) open(file);
    input.value = "";
  });

  const drag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // The editor would otherwise paste the file into the text.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("is-dropping", event.type === "dragover");
    const file = event.type === "drop" && event.dataTransfer.files[0];
    if (file) open(file);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, drag, { capture: true });
}
