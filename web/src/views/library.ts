// The ways into "My problems", whose list is loaded on first use.
import "./library.css";
import { byId, setText } from "../lib/dom";
import { addExport } from "../share/exports";
import type { App } from "../state/app";

export function mountLibrary(app: App): void {
  const dialog = byId<HTMLDialogElement>("library");
  let list: Promise<() => void> | undefined;
  byId("library-open").addEventListener("click", () => {
    list ??= import("../library/list").then(({ mountList }) => mountList(app));
    void list
      .then(
        (refresh) => refresh(),
        () => setText(byId("library-note"), "The list could not be loaded. Reload the page to try again."),
      )
      .then(() => dialog.open || dialog.showModal());
  });
  byId("library-close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  // A dialog belongs to the problem that Back or Forward is leaving.
  addEventListener("popstate", () => {
    for (const open of document.querySelectorAll<HTMLDialogElement>("dialog[open]")) open.close();
  });
  addExport({
    group: "To keep",
    title: "All my problems",
    hint: "Every draft and recent link, to import in another browser.",
    ending: ".json",
    name: () => "cliquelab-problems.json",
    make: async () => (await import("../library/archive")).writeArchive(),
  });
}
