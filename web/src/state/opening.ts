import example from "../../../solver/gallery/examples/four-cliques.qop";
import { page } from "../api";
import { html } from "../lib/dom";
import { messageOf, truncate } from "../lib/format";
import { openWork } from "../share/capture";
import { latestArchived } from "../share/drafts";
import { currentDraft, keepWork, showOriginal } from "../share/keep";
import { hasLink, readLink } from "../share/links";
import { notify } from "../share/notice";
import type { App } from "./app";

/** Opens this tab's unsaved work, or what the address names, or else the example; then keeps each change. */
export async function openInitialSource(app: App): Promise<void> {
  const draft = page.embed ? null : currentDraft();
  if (draft) {
    openWork(app, draft, "restore");
    showOriginal(draft.original);
  } else if (hasLink()) {
    await openLink(app);
  } else if (!app.doc.get()) {
    app.doc.set({ filename: "four-cliques.qop", text: example, origin: "example" });
    offerArchived(app);
  }
  if (!page.embed) keepWork(app, draft ?? {});
}

/** A link that fails shows no example, which could be taken for the problem that was sent. */
async function openLink(app: App): Promise<void> {
  try {
    const work = await readLink((warning) => notify([warning], "error"));
    if (!app.doc.get()) openWork(app, work, "link");
  } catch (error) {
    const message = `This link cannot be opened. ${messageOf(error)}`;
    notify([message], "error");
    app.attempt.set({ phase: "failed", warnings: [], error: { message } });
  }
}

function offerArchived(app: App): void {
  const draft = latestArchived();
  if (!draft) return;
  const restore = html("button", { type: "button" }, ["Restore it"]);
  restore.addEventListener("click", () => {
    notify([]);
    openWork(app, draft, "restore");
  });
  notify([`This browser has your earlier work on ${truncate(draft.filename, 40)}. `, restore]);
}
