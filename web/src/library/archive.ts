// "My problems" as one file. An import only adds: it changes and removes no draft that is here.
import { sourceOf } from "../api";
import { plural } from "../lib/format";
import { freshKey } from "../lib/storage";
import { type Draft, listDrafts, loadDraft, readDraft, storeDraft } from "../share/drafts";
import { saveNow } from "../share/keep";
import { addLinks, listLinks, readRecent } from "../share/recent";

const FORMAT = "cliquelab-problems";
const VERSION = 1;

export function writeArchive(): Blob {
  saveNow();
  const drafts = listDrafts().map((draft) => ({ version: VERSION, ...draft }));
  const json = JSON.stringify({ format: FORMAT, version: VERSION, drafts, links: listLinks() }, null, 1);
  return new Blob([`${json}\n`], { type: "application/json" });
}

function parse(text: string): { drafts: unknown[]; links: unknown[] } {
  let file: Record<string, unknown> | null;
  try {
    file = JSON.parse(text);
  } catch {
    throw new Error("It is not JSON, or it is cut short.");
  }
  if (file?.format !== FORMAT) throw new Error('It was not written by "Export all". Use "Open a file" for a problem.');
  if (file.version !== VERSION)
    throw new Error(`It has version ${file.version}, and this page reads version ${VERSION}.`);
  const { drafts, links = [] } = file;
  if (!Array.isArray(drafts) || !Array.isArray(links)) throw new Error("It holds no list of problems.");
  return { drafts, links };
}

const readable = <T>(values: unknown[], read: (value: unknown) => T): T[] =>
  values.flatMap((value) => {
    try {
      return [read(value)];
    } catch {
      return [];
    }
  });

const contentOf = (draft: Draft) => JSON.stringify([draft.name, sourceOf(draft), draft.state.pinned ?? {}]);

/** Returns what to tell the user. A file that is no archive is an Error. */
export function importArchive(text: string): string {
  const file = parse(text);
  const [drafts, links] = [readable(file.drafts, readDraft), readable(file.links, readRecent)];
  const known = new Set(listDrafts().map(contentOf));
  const fresh = drafts.filter((draft) => !known.has(contentOf(draft)));
  const kept = fresh.map((draft) => storeDraft({ ...draft, id: loadDraft(draft.id) ? freshKey() : draft.id }));
  addLinks(links);
  const damaged = file.drafts.length + file.links.length - drafts.length - links.length;
  return [
    `Imported ${plural(fresh.length, "problem")} and ${plural(links.length, "link")}.`,
    fresh.length < drafts.length && `Here already: ${drafts.length - fresh.length}.`,
    damaged > 0 && `Damaged and left out: ${damaged}.`,
    kept.includes(false) && "This browser's storage is full or blocked, so some last only until the page is closed.",
  ]
    .filter(Boolean)
    .join(" ");
}
