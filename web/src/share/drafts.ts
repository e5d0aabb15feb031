// Unsaved work. Each entry of a tab's history has its own draft in sessionStorage, which no other tab can touch.
// localStorage keeps the latest few as well, for after a tab is closed. Either may be full or blocked.
import { page } from "../api";
import { readWork, type Work } from "./state";

const PREFIX = `cliquelab:draft:${page.base}:`;
const MOST_ARCHIVED = 8;

export interface Draft extends Work {
  /** The path, query and fragment of the link that this is an edited copy of. */
  original?: string;
}

export const newKey = () => `${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;

function attempt<T>(use: () => T): T | null {
  try {
    return use();
  } catch {
    return null;
  }
}

function parse(json: string | null): Draft {
  const value = JSON.parse(json ?? "null");
  return { ...readWork(value), original: typeof value.original === "string" ? value.original : undefined };
}

/** Oldest first, since a name starts with its time. */
const keysOf = (storage: Storage) =>
  Object.keys(storage)
    .filter((key) => key.startsWith(PREFIX))
    .sort();

export const loadDraft = (key: string) => attempt(() => parse(sessionStorage.getItem(PREFIX + key)));

/** Reports whether the draft was kept. */
export function saveDraft(key: string, draft: Draft): boolean {
  return attempt(() => sessionStorage.setItem(PREFIX + key, JSON.stringify(draft))) !== null;
}

export const latestArchived = () => attempt(() => parse(localStorage.getItem(keysOf(localStorage).at(-1) ?? "")));

/** Replaces what was archived under this key before, and drops the oldest drafts. */
export function archive(key: string, draft: Draft): void {
  attempt(() => {
    const newest = `${PREFIX}${Date.now()}:${key}`;
    localStorage.setItem(newest, JSON.stringify(draft));
    const earlier = keysOf(localStorage).filter((name) => name !== newest && name.endsWith(key));
    for (const name of earlier) localStorage.removeItem(name);
    for (const name of keysOf(localStorage).slice(0, -MOST_ARCHIVED)) localStorage.removeItem(name);
  });
}
