// The links that were made or opened on this device, newest first.
import { page, sourceOf } from "../api";
import { slot } from "../lib/storage";
import type { Source } from "../protocol";
import { excerptOf } from "./drafts";
import { readWork, VERSION } from "./state";

const MOST = 24;
/** A longer text is not copied, and its link has no thumbnail. */
const LONGEST_COPIED = 10_000;

export interface RecentLink {
  /** The path, query and fragment on this server. */
  path: string;
  title: string;
  /** When it was last made or opened, in milliseconds since 1970. */
  saved: number;
  /** It was made here, by Share. */
  own: boolean;
  source?: Source;
}

/** Checks a link from storage or from a file. A failure is an Error. */
export function readRecent(value: unknown): RecentLink {
  const { path, title, saved, own, source } = value as RecentLink;
  const sound = typeof path === "string" && path.startsWith("/") && typeof title === "string" && Number.isFinite(saved);
  if (!sound) throw new Error("It is no link.");
  const copy = source && sourceOf(readWork({ ...source, state: { version: VERSION } }));
  return { path, title, saved, own: own === true, source: copy };
}

const stored = slot(`cliquelab:links:${page.base}`, "local", (value) => (value as unknown[]).map(readRecent));

export const listLinks = (): RecentLink[] => stored.get() ?? [];

export function forgetLink(path: string): void {
  stored.set(listLinks().filter((link) => link.path !== path));
}

export function addLinks(links: RecentLink[]): void {
  const newest = [...links, ...listLinks()].sort((a, b) => b.saved - a.saved);
  const first = (link: RecentLink, i: number) => newest.findIndex(({ path }) => path === link.path) === i;
  stored.set(newest.filter(first).slice(0, MOST));
}

export function rememberLink(address: string, source: Source, made: boolean): void {
  const { pathname, search, hash } = new URL(address);
  const path = pathname + search + hash;
  const own = made || listLinks().some((link) => link.path === path && link.own);
  const copy = source.text.length <= LONGEST_COPIED ? sourceOf(source) : undefined;
  addLinks([{ path, title: source.filename || excerptOf(source), saved: Date.now(), own, source: copy }]);
}
