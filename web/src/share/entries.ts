// What each entry of this tab's history shows. It is in sessionStorage, which no other tab can touch.
import { page } from "../api";
import { keysFrom, slot } from "../lib/storage";
import { type Copy, loadDraft, readCopy } from "./drafts";

const PREFIX = `cliquelab:draft:${page.base}:`;
/** A few texts of more characters than this would use up a browser's 5 MB. */
export const BULKY = 100_000;

export interface Entry extends Copy {
  /** The draft that this entry writes to, and its `saved` as this entry left it. */
  draft?: { id: string; saved: number };
}

function readEntry(value: unknown): Entry {
  const { draft } = value as Entry;
  return { ...readCopy(value), draft: typeof draft?.id === "string" ? draft : undefined };
}

const slotAt = (key: string) => slot(key, "session", readEntry);

/** The name of the current entry, once it has one. */
export const entryKey = (): string | undefined => history.state?.draft;

/** What the current entry showed, after a reload or on coming back. Its draft stands in if the tab's copy is gone. */
export function currentEntry(): Entry | undefined {
  const key = entryKey();
  if (!key) return undefined;
  const entry = slotAt(PREFIX + key).get();
  if (entry?.draft) return entry;
  // An entry's first draft is named after it.
  const draft = loadDraft(key);
  if (!draft || (entry && entry.text !== draft.text)) return entry;
  return { ...readCopy(entry ?? draft), draft: { id: draft.id, saved: draft.saved } };
}

/** Reports whether the entry will outlast a reload. The bulky files of other entries make room for it. */
export function saveEntry(key: string, entry: Entry): boolean {
  const own = slotAt(PREFIX + key);
  if (own.set(entry)) return true;
  for (const other of keysFrom(PREFIX, "session").filter((name) => name !== PREFIX + key)) {
    const { text = "", draft } = slotAt(other).get() ?? {};
    if (text.length > BULKY && !draft) slotAt(other).set(undefined);
  }
  return own.set(entry);
}
