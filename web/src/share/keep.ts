// Keeps the draft and the address bar true to what the page shows.
import { route } from "../api";
import { html } from "../lib/dom";
import type { App } from "../state/app";
import { captureWork } from "./capture";
import { archive, type Draft, loadDraft, newKey, saveDraft } from "./drafts";
import { hasLink, linkKey } from "./links";
import { notify } from "./notice";

const SAVE_PAUSE_MS = 400;

const entryKey = (): string | undefined => history.state?.draft;

/** The draft of this entry of the history, which exists after a reload or on coming back. */
export function currentDraft(): Draft | null {
  const key = entryKey();
  return key ? loadDraft(key) : null;
}

export function showOriginal(original: string | undefined): void {
  if (!original?.startsWith("/")) return;
  const back = html("a", { href: location.origin + original }, ["Back to the original"]);
  notify(["You are working on your own copy. ", back]);
}

/** Saves each change from now on. The first edit of a link moves to a new entry of the history, at "/". */
export function keepWork(app: App, opened: { original?: string }): void {
  let { original } = opened;
  let key = entryKey();
  let address = linkKey();
  let edited = false;
  let warned = false;
  let timer = 0;

  function save(): void {
    clearTimeout(timer);
    const work = captureWork(app);
    if (!key || !work) return;
    const draft = { ...work, original };
    if (timer && edited && app.doc.get()?.origin !== "example") archive(key, draft);
    timer = 0;
    if (saveDraft(key, draft) || warned || !edited) return;
    warned = true;
    notify(["This browser's storage is full or blocked, so a reload would lose your changes. Share keeps them."]);
  }

  function changed(): void {
    if (!key) {
      key = newKey();
      history.replaceState({ ...history.state, draft: key }, "");
    }
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_PAUSE_MS);
  }

  function leaveLink(): void {
    original = location.pathname + location.search + location.hash;
    key = newKey();
    history.pushState({ draft: key }, "", route("/"));
    address = linkKey();
    showOriginal(original);
  }

  function edit(): void {
    if (!edited) {
      edited = true;
      if (hasLink() || location.pathname !== route("/").pathname) leaveLink();
      else if (!original) notify([]);
    }
    changed();
  }

  app.doc.subscribe(edit);
  onMove(app, edit);
  app.options.subscribe(changed);
  app.view.subscribe(changed);
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);
  // Back, Forward and a pasted fragment change the address without loading a page.
  addEventListener("popstate", () => linkKey() !== address && location.reload());
}

/** Calls the listener when a pinned node moves or is set free. Pinning nodes where they stand is no move. */
function onMove(app: App, listener: () => void): void {
  let [structure, pins] = [app.structure.get(), app.pinned.get()];
  app.structure.subscribe(() => {
    structure = app.structure.get();
  });
  app.pinned.subscribe(() => {
    const before = pins;
    pins = app.pinned.get();
    const moved = [...before].some(([label, { x, y }]) => pins.get(label)?.x !== x || pins.get(label)?.y !== y);
    // Pins that change with the graph's arrival were not moved by the user.
    if (moved && structure === app.structure.get()) listener();
  });
}
