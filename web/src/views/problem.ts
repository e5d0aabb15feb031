import "./problem.css";
import { convert, describeFault, fetchFormats } from "../api";
import type { Editor } from "../editor/editor";
import { byId, fill, html, setText } from "../lib/dom";
import { LONGEST_EDITED, readSource, stemOf } from "../lib/files";
import { messageOf } from "../lib/format";
import type { Fault, Source } from "../protocol";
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

  const refuse = (error: unknown) => refusal.set({ message: messageOf(error) });
  let opened = 0;
  /** Of two files that are on their way, the later wins. */
  function open(reading: Promise<Source>): void {
    const turn = ++opened;
    reading.then((source) => turn === opened && app.doc.set({ ...source, origin: "file" }), refuse);
  }
  acceptFiles((file) => open(readSource(file)));
  acceptPaste(app, open);
  showFormat(app, refuse);
  byId("syntax").addEventListener("click", () =>
    import("../editor/help").then(({ showHelp }) => showHelp(app), refuse),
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
  watch([app.attempt, refusal, app.doc], ({ error, warnings }, refused, doc) => {
    fill(byId("messages"), [
      refused && message(refused, "error"),
      error && !error.choices && message(error, "error"),
      (doc?.text.length ?? 0) > LONGEST_EDITED &&
        message(
          { message: "This file is too long to edit here. Only its start is shown; all of it is solved." },
          "note",
        ),
      ...warnings.slice(0, MOST_WARNINGS).map((warning) => message(warning, "warning")),
      warnings.length > MOST_WARNINGS &&
        message({ message: `And ${warnings.length - MOST_WARNINGS} more.` }, "warning"),
    ]);
  });
}

/** Names a format other than algebra, and offers to rewrite the text. */
function showFormat(app: App, refuse: (error: unknown) => void): void {
  const [label, rewrite] = [byId("format"), byId("to-algebra")];
  const titles = signal(new Map<string, string>());
  watch([app.attempt, titles], ({ format, phase }, known) => {
    if (!format && phase !== "failed") return;
    rewrite.hidden = !format || format === "qop";
    setText(label, !format || format === "qop" ? "" : (known.get(format) ?? format));
    if (rewrite.hidden || known.size) return;
    fetchFormats().then((formats) => titles.set(new Map(formats.map(({ name, title }) => [name, title]))), refuse);
  });
  rewrite.addEventListener("click", () => rewriteAsAlgebra(app).catch(refuse));
}

async function rewriteAsAlgebra(app: App): Promise<void> {
  const doc = app.doc.get();
  if (!doc) return;
  const text = await (await convert(doc, "qop")).text();
  if (app.doc.get() !== doc) return;
  app.doc.set({ filename: `${stemOf(doc.filename)}.qop`, text, origin: "rewrite" });
  byId("open").focus();
}

/** Takes a pasted file, text pasted outside any field, and text too long for the editor. */
function acceptPaste(app: App, open: (reading: Promise<Source>) => void): void {
  const paste = (event: ClipboardEvent) => {
    const target = event.composedPath()[0];
    if (target instanceof HTMLInputElement || document.querySelector("dialog[open]")) return;
    const [text, file] = [event.clipboardData?.getData("text/plain") ?? "", event.clipboardData?.files[0]];
    const editing = event.target === byId("editor") && (app.doc.get()?.text.length ?? 0) <= LONGEST_EDITED;
    // A spreadsheet's cells come with a picture of them, and a copied file with its name.
    if (file && !file.type.startsWith("image/")) open(readSource(file));
    else if (editing ? text.length > LONGEST_EDITED : text.trim()) open(Promise.resolve({ filename: "", text }));
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("paste", paste, { capture: true });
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
