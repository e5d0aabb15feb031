import example from "../../../solver/gallery/examples/four-cliques.qop";
import { page, route } from "../api";
import { html } from "../lib/dom";
import { messageOf, truncate } from "../lib/format";
import { openWork } from "../share/capture";
import { listDrafts, migrateDrafts, titleOf } from "../share/drafts";
import { currentEntry } from "../share/entries";
import { keepWork, openDraft, showOriginal } from "../share/keep";
import { hasLink, readLink } from "../share/links";
import { notify } from "../share/notice";
import { rememberLink } from "../share/recent";
import type { App } from "./app";

/** Opens this tab's unsaved work, or what the address names, or else the example; then keeps each change. */
export async function openInitialSource(app: App): Promise<void> {
  if (!page.embed) migrateDrafts();
  const entry = page.embed ? undefined : currentEntry();
  if (entry) {
    openWork(app, entry, "restore");
    showOriginal(entry.original);
    if (!entry.original && !entry.draft) offerLatest(app);
  } else if (hasLink()) {
    await openLink(app);
  } else if (!app.doc.get()) {
    app.doc.set({ filename: "four-cliques.qop", text: example, origin: "example" });
    offerLatest(app);
  }
  if (!page.embed) keepWork(app, entry);
}

/** A link that fails shows no example, which could be taken for the problem that was sent. */
async function openLink(app: App): Promise<void> {
  try {
    const work = await readLink((warning) => notify([warning], "error"));
    if (!app.doc.get()) openWork(app, work, "link");
    const isExample = location.pathname.startsWith(route("/examples/").pathname);
    if (!page.embed && !isExample) rememberLink(location.href, work, false);
  } catch (error) {
    const message = `This link cannot be opened. ${messageOf(error)}`;
    notify([message], "error");
    app.attempt.set({ phase: "failed", warnings: [], error: { message } });
  }
}

function offerLatest(app: App): void {
  const [draft] = listDrafts();
  if (!draft) return;
  const restore = html("button", { type: "button" }, ["Restore it"]);
  restore.addEventListener("click", () => openDraft(app, draft));
  notify([`This browser has your earlier work on ${truncate(titleOf(draft), 40)}. `, restore]);
}
