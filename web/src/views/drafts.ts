// Lists the user's drafts above the examples.
import "./drafts.css";
import { byId, fill, html, setText } from "../lib/dom";
import { type Draft, excerptOf, forgetDraft, listDrafts, titleOf } from "../share/drafts";
import { openDraft, saveNow } from "../share/keep";
import type { App } from "../state/app";

export function mountDrafts(app: App): void {
  function row(draft: Draft): HTMLElement {
    const title = titleOf(draft);
    const when = new Date(draft.saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const open = html("button", { type: "button", class: "draft" }, [
      html("strong", {}, [title]),
      html("span", {}, [title === excerptOf(draft) ? when : `${when} · ${excerptOf(draft)}`]),
    ]);
    open.addEventListener("click", () => {
      byId<HTMLDialogElement>("gallery").close();
      openDraft(app, draft);
    });
    const remove = html("button", { type: "button", class: "button", "aria-label": `Delete ${title}` }, ["Delete"]);
    remove.addEventListener("click", () => {
      if (!confirm(`Delete ${title} from this device?`)) return;
      forgetDraft(draft.id);
      show();
      byId("gallery-close").focus();
    });
    return html("li", {}, [open, remove]);
  }

  function show(): void {
    const drafts = listDrafts();
    byId("drafts").hidden = drafts.length === 0;
    setText(byId("drafts-title"), `Your problems on this device (${drafts.length})`);
    fill(byId("drafts-list"), drafts.map(row));
  }

  byId("gallery-open").addEventListener("click", () => {
    saveNow();
    show();
  });
}
