import "./export.css";
import { convert, fetchFormats, send } from "../api";
import { byId, fill, html, setText } from "../lib/dom";
import { saveFile, stemOf } from "../lib/files";
import { messageOf } from "../lib/format";
import type { Format, Result, Source } from "../protocol";
import type { App } from "../state/app";
import { derived, watch } from "../state/store";

/** The dialog that saves the problem in any format, and the solution that is on the page. */
export function mountExport(app: App): void {
  const dialog = byId<HTMLDialogElement>("export-dialog");
  const [csv, json] = [byId<HTMLButtonElement>("export-csv"), byId<HTMLButtonElement>("export-json")];
  const solution = derived([app.run, app.stale], (run, stale) => {
    const last = run?.events.at(-1);
    return !stale && last?.type === "result" ? last.result : null;
  });

  function tell(text: string, failed = false): void {
    setText(byId("export-note"), text);
    byId("export-note").classList.toggle("error", failed);
  }

  async function save(ending: string, make: (source: Source) => Promise<Blob>): Promise<void> {
    const doc = app.doc.get();
    if (!doc) return;
    tell("Writing…");
    try {
      tell(`Saved ${saveFile(stemOf(doc.filename) + ending, await make(doc))}.`);
    } catch (error) {
      tell(messageOf(error), true);
    }
  }

  function choice({ name, title, extension }: Format): HTMLElement {
    const button = html("button", { type: "button", class: "button" }, [`${title} `, html("span", {}, [extension])]);
    button.addEventListener("click", () => save(extension, async (source) => (await convert(source, name)).blob()));
    return button;
  }

  byId("export").addEventListener("click", () => {
    tell(solution.get() ? "" : "The solution can be saved once there is an answer.");
    dialog.showModal();
    fetchFormats().then(
      (formats) => fill(byId("export-formats"), formats.filter(({ writes }) => writes).map(choice)),
      (error) => tell(messageOf(error), true),
    );
  });
  byId("export-close").addEventListener("click", () => dialog.close());
  csv.addEventListener("click", () => save("-solution.csv", () => tabulate(solution.get())));
  json.addEventListener("click", () =>
    save("-solution.json", async () => new Blob([`${JSON.stringify(solution.get())}\n`])),
  );
  watch([solution], (result) => {
    csv.disabled = json.disabled = !result;
  });
}

/** The table has no cliques, so they are not sent. */
async function tabulate(result: Result | null): Promise<Blob> {
  const response = await send("/api/solution", { json: { ...result, cliques: [] } });
  // Without a byte-order mark, Excel reads names as a Windows code page.
  return new Blob(["\ufeff", await response.blob()], { type: "text/csv" });
}
