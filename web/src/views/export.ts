import "./export.css";
import { convert, fetchFormats, page, send } from "../api";
import { writePage } from "../kept/write";
import { byId, fill, html, setText } from "../lib/dom";
import { saveFile, stemOf } from "../lib/files";
import { messageOf } from "../lib/format";
import type { Format, Result, Source } from "../protocol";
import { addExport, type Export, exportEntries, GROUPS } from "../share/exports";
import type { App } from "../state/app";
import { derived, type Readable, watch } from "../state/store";

const FIGURES = { svg: "SVG", png: "PNG", tex: "TikZ" };

/** The dialog of everything that can be saved. */
export function mountExport(app: App): void {
  const dialog = byId<HTMLDialogElement>("export-dialog");
  const solution = derived([app.run, app.stale], (run, stale) => {
    const last = run?.events.at(-1);
    return !stale && last?.type === "result" ? last.result : null;
  });
  const source = (): Source => app.doc.get() ?? { filename: "", text: "" };
  addOwnEntries(app, solution, source);
  let formats: Export[] = [];
  let buttons: [HTMLButtonElement, Export][] = [];

  function tell(text: string, failed = false): void {
    setText(byId("export-note"), text);
    byId("export-note").classList.toggle("error", failed);
  }

  async function save(entry: Export): Promise<void> {
    const name = entry.name?.() ?? stemOf(source().filename) + entry.ending;
    let warning = "";
    tell("Writing…");
    try {
      const file = await entry.make((sentence) => {
        warning = sentence;
      });
      tell(`Saved ${saveFile(name, file)}. ${warning}`.trim());
    } catch (error) {
      tell(messageOf(error), true);
    }
  }

  function choice(entry: Export): HTMLElement {
    const button = html("button", { type: "button", class: "button", id: entry.id }, [
      html("span", {}, [entry.title, entry.hint && html("small", {}, [` ${entry.hint}`])]),
      " ",
      html("code", {}, [entry.ending.slice(entry.ending.lastIndexOf("."))]),
    ]);
    button.addEventListener("click", () => save(entry));
    buttons.push([button, entry]);
    return button;
  }

  function enable(): void {
    for (const [button, { ready }] of buttons) button.disabled = ready?.() === false;
  }

  function list(): void {
    buttons = [];
    const groups = GROUPS.map((name) => {
      const own = [...exportEntries, ...formats].filter(({ group }) => group === name);
      const entries = html("div", { class: "export-list", role: "group", "aria-label": name }, own.map(choice));
      return own.length > 0 && html("div", {}, [html("h3", { class: "eyebrow" }, [name]), entries]);
    });
    fill(byId("export-groups"), groups);
    enable();
  }

  const converter = ({ name, title, extension }: Format): Export => ({
    group: "Problem",
    title,
    ending: extension,
    make: async () => (await convert(source(), name)).blob(),
  });

  byId("export").addEventListener("click", () => {
    tell(solution.get() ? "" : "The page and the solution can be saved once there is an answer.");
    list();
    dialog.showModal();
    if (page.kept || formats.length > 0) return;
    fetchFormats().then(
      (all) => {
        formats = all.filter(({ writes }) => writes).map(converter);
        dialog.querySelector('[aria-label="Problem"]')?.append(...formats.map(choice));
      },
      (error) => tell(messageOf(error), true),
    );
  });
  byId("export-close").addEventListener("click", () => dialog.close());
  watch([solution], enable);
}

function addOwnEntries(app: App, solution: Readable<Result | null>, source: () => Source): void {
  const ready = () => solution.get() !== null;
  addExport({
    group: "To keep",
    id: "export-page",
    title: "A page to keep",
    hint: "The problem, the drawing, every step and the answer. It needs no server.",
    ending: ".html",
    online: true,
    ready,
    make: () => writePage(app),
  });
  for (const [extension, title] of Object.entries(FIGURES)) {
    addExport({
      group: "Figure",
      title,
      ending: `.${extension}`,
      name: () => `${stemOf(app.run.get()?.source.filename ?? "")}-${app.view.get()}.${extension}`,
      make: async (warn) => (await import("../share/export")).writeFigure(extension, warn),
    });
  }
  addExport({
    group: "Solution",
    id: "export-csv",
    title: "Values and point",
    ending: "-solution.csv",
    online: true,
    ready,
    make: () => tabulate(solution.get()),
  });
  addExport({
    group: "Solution",
    id: "export-json",
    title: "Whole result",
    ending: "-solution.json",
    ready,
    make: () => new Blob([`${JSON.stringify(solution.get())}\n`]),
  });
  addExport({
    group: "Problem",
    title: "As written",
    ending: "",
    name: () => source().filename || "problem.txt",
    make: () => new Blob([source().text]),
  });
}

/** The table has no cliques, so they are not sent. */
async function tabulate(result: Result | null): Promise<Blob> {
  const response = await send("/api/solution", { json: { ...result, cliques: [] } });
  // Without a byte-order mark, Excel reads names as a Windows code page.
  return new Blob(["\ufeff", await response.blob()], { type: "text/csv" });
}
