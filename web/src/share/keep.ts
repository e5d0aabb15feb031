// Keeps the drafts, the tab's history and the address bar true to what the page shows.
import { route, sourceOf } from "../api";
import { html } from "../lib/dom";
import { freshKey } from "../lib/storage";
import { difference } from "../lib/text";
import type { App } from "../state/app";
import { captureWork, openWork } from "./capture";
import { type Draft, forgetDraft, listDrafts, loadDraft, storeDraft } from "./drafts";
import { BULKY, currentEntry, type Entry, entryKey, saveEntry } from "./entries";
import { hasPacked, linkKey } from "./links";
import { notify } from "./notice";
import type { Work } from "./state";

const SAVE_PAUSE_MS = 400;
/** Origins that open another problem, which gets an entry of its own in the history. */
const ANOTHER = ["example", "file", "blank", "restore"];
/** A text shorter than this is only the start of one. */
const SHORTEST = "min x^2".length;

const isEmpty = ({ text }: Work) => /^\s*(minimize 0\s*)?$/.test(text);
const contentOf = (work: Work) => JSON.stringify([sourceOf(work), work.state.pinned ?? {}]);

/** Whether one edit took away most of a text, as typing over all of it or filling it with data does. */
function replaces(before: string, after: string): boolean {
  const { from, to } = difference(before, after);
  return before.length >= SHORTEST && to - from > 0.6 * before.length;
}

/** The draft that is being opened by `openDraft`. */
let reopened: Draft | undefined;

/** Writes what is waiting to be saved, so that a list of the drafts is up to date. */
export let saveNow = (): void => {};

/** Opens a draft in a new entry of the history. Later edits go to the same draft. */
export function openDraft(app: App, draft: Draft): void {
  reopened = draft;
  openWork(app, draft, "restore");
  reopened = undefined;
}

export function showOriginal(original: string | undefined): void {
  if (!original?.startsWith("/")) return;
  const back = html("a", { href: location.origin + original }, ["Back to the original"]);
  notify(["You are working on your own copy. ", back]);
}

/** Saves each change from now on. Another problem, or the first edit of a link, moves to a new entry at "/". */
export function keepWork(app: App, opened?: Entry): void {
  let { original, draft } = opened ?? {};
  let key = entryKey();
  let address = linkKey();
  /** Listeners hear of a new document only after it has replaced the old, so the old work is held here. */
  let [doc, work] = [app.doc.get(), captureWork(app)];
  /** The user has changed the work since its draft was written. */
  let unsaved = false;
  let travelling = false;
  let warned = false;
  let timer = 0;

  function saveDraft(entry: string, now: Work): boolean {
    const stored = draft && loadDraft(draft.id);
    // A draft that another tab or entry has changed meanwhile is theirs, and this work becomes a new one.
    const own = stored?.saved === draft?.saved ? stored : undefined;
    const twins = own ? [] : listDrafts().filter((other) => !other.name && contentOf(other) === contentOf(now));
    draft = { id: own?.id ?? (loadDraft(entry) ? freshKey() : entry), saved: Date.now() };
    const kept = storeDraft({ ...now, original, name: own?.name, ...draft });
    if (kept) for (const { id } of twins) forgetDraft(id);
    return kept;
  }

  function save(): void {
    clearTimeout(timer);
    if (!key || !work) return;
    const made = unsaved && !isEmpty(work);
    const kept = [!made || saveDraft(key, work), saveEntry(key, { ...work, original, draft })];
    unsaved = false;
    if (!kept.includes(false) || warned || !(made || doc?.origin === "file")) return;
    warned = true;
    notify(["This browser's storage is full or blocked, so your changes may not be kept. Share keeps them."]);
  }

  function nameEntry(): void {
    if (key) return;
    key = freshKey();
    history.replaceState({ ...history.state, draft: key }, "");
  }

  function pushEntry(copyOf?: string): void {
    key = freshKey();
    history.pushState({ draft: key }, "", route("/"));
    [address, original, draft] = [linkKey(), copyOf, undefined];
    notify([]);
    showOriginal(original);
  }

  const onLink = () => location.pathname !== route("/").pathname || hasPacked();

  function changed(): void {
    if (travelling || app.doc.get() !== doc) return;
    nameEntry();
    work = captureWork(app);
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_PAUSE_MS);
  }

  function edited(): void {
    if (travelling || reopened || app.doc.get() !== doc) return;
    if (onLink()) pushEntry(location.pathname + location.search + location.hash);
    else if (!draft && !unsaved && !original && !warned) notify([]);
    unsaved = true;
    changed();
  }

  app.doc.subscribe(() => {
    const next = app.doc.get();
    if (travelling || !next) return;
    if (ANOTHER.includes(next.origin)) {
      nameEntry();
      save();
      pushEntry(reopened?.original);
      draft = reopened && { id: reopened.id, saved: reopened.saved };
      // A bulky file becomes a draft only once it is edited; until then the user has the file.
      unsaved = next.origin === "file" && next.text.length <= BULKY;
      doc = next;
      return changed();
    }
    if (doc && replaces(doc.text, next.text)) {
      save();
      draft = undefined;
    }
    doc = next;
    if (next.origin === "default-pose") changed();
    else edited();
  });
  onMove(app, edited);
  for (const source of [app.options, app.view]) source.subscribe(changed);
  app.pinned.subscribe(() => key && changed());
  const leave = () => {
    if (app.doc.get() === doc) work = captureWork(app);
    save();
  };
  saveNow = leave;
  addEventListener("pagehide", leave);
  document.addEventListener("visibilitychange", leave);

  // Back, Forward and a pasted fragment change the address without loading a page.
  addEventListener("popstate", () => {
    if (linkKey() === address && (entryKey() === key || !entryKey())) return;
    leave();
    const entry = currentEntry();
    if (linkKey() !== address || !entry) return location.reload();
    travelling = true;
    app.selection.set(null);
    app.options.set({});
    openWork(app, entry, "restore");
    travelling = false;
    [key, doc, work] = [entryKey(), app.doc.get(), captureWork(app)];
    ({ original, draft } = entry);
    notify([]);
    showOriginal(original);
  });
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
