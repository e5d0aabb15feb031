// What the user has made on this device. Nothing here is dropped to make room: only `forgetDraft` removes work.
import { page } from "../api";
import { truncate } from "../lib/format";
import { keysFrom, slot } from "../lib/storage";
import type { Source } from "../protocol";
import { readWork, type Work } from "./state";

const PREFIX = `cliquelab:problem:${page.base}:`;
/** The first release kept its latest drafts under this, followed by "TIME:ID". */
const RELEASE_1 = `cliquelab:draft:${page.base}:`;
const VERSION = 1;

export interface Copy extends Work {
  /** The path, query and fragment of the link that this is an edited copy of. */
  original?: string;
}

export interface Draft extends Copy {
  id: string;
  /** When it was last changed, in milliseconds since 1970. */
  saved: number;
  /** The user's own name for it. */
  name?: string;
}

const textOr = (value: unknown) => (typeof value === "string" ? value : undefined);

export const readCopy = (value: unknown): Copy => ({ ...readWork(value), original: textOr((value as Copy).original) });

/** Checks a draft from storage or from a file. A failure is an Error. */
export function readDraft(value: unknown): Draft {
  const copy = readCopy(value);
  const { version, id, saved, name } = value as Record<string, unknown>;
  if (version !== VERSION || typeof id !== "string" || typeof saved !== "number") throw new Error("It is no draft.");
  return { ...copy, id, saved, name: textOr(name) };
}

const slotOf = (id: string) => slot<Draft & { version?: number }>(PREFIX + id, "local", readDraft);

export const loadDraft = (id: string): Draft | undefined => slotOf(id).get();

/** Reports whether the draft will outlast the page. */
export const storeDraft = (draft: Draft): boolean => slotOf(draft.id).set({ ...draft, version: VERSION });

export const forgetDraft = (id: string) => void slotOf(id).set(undefined);

/** Newest first. */
export function listDrafts(): Draft[] {
  const drafts = keysFrom(PREFIX).flatMap((key) => loadDraft(key.slice(PREFIX.length)) ?? []);
  return drafts.sort((a, b) => b.saved - a.saved);
}

/** The start of the text on one line, without its comments. */
export const excerptOf = ({ text }: Source): string =>
  truncate(text.slice(0, 2000).replace(/#.*/g, "").replace(/\s+/g, " ").trim(), 80);

export const titleOf = (draft: Draft): string => draft.name || draft.filename || excerptOf(draft);

/** Moves the first release's drafts here. Each old one goes only once its new one is safe. */
export function migrateDrafts(): void {
  for (const key of keysFrom(RELEASE_1).reverse()) {
    const old = slot(key, "local", readCopy);
    const [copy, stamp] = [old.get(), key.slice(RELEASE_1.length)];
    const [, time, id] = /^(\d+):(.+)$/.exec(stamp) ?? [];
    if (!copy || !id) continue;
    if (storeDraft({ ...copy, id: loadDraft(id) ? stamp : id, saved: Number(time) })) old.set(undefined);
  }
}
