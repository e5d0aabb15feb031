// The list of "My problems": drafts, which can be named and deleted, and recent links.
import { byId, type Child, fill, html, setText } from "../lib/dom";
import { saveFile } from "../lib/files";
import { messageOf } from "../lib/format";
import { freshKey } from "../lib/storage";
import { captureWork } from "../share/capture";
import { type Draft, excerptOf, forgetDraft, listDrafts, loadDraft, storeDraft, titleOf } from "../share/drafts";
import { currentEntry } from "../share/entries";
import { openDraft, saveNow } from "../share/keep";
import { forgetLink, listLinks, type RecentLink } from "../share/recent";
import type { App } from "../state/app";
import { importArchive, writeArchive } from "./archive";
import { thumbnail } from "./thumbnail";

const NOT_KEPT = "This browser's storage is full or blocked, so this lasts only until the page is closed.";

const when = (time: number) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
const say = (...children: Child[]) => fill(byId("library-note"), children);

function action(text: string, label: string, act: () => void): HTMLElement {
  const button = html("button", { type: "button", class: "more", "aria-label": label }, [text]);
  button.addEventListener("click", act);
  return button;
}

/** The draft that the page writes to, if it holds what the page shows. */
function openOne(app: App): Draft | undefined {
  const draft = loadDraft(currentEntry()?.draft?.id ?? "");
  return draft?.text === app.doc.get()?.text ? draft : undefined;
}

/** Returns the function that lists afresh. */
export function mountList(app: App): () => void {
  const dialog = byId<HTMLDialogElement>("library");
  const [search, name] = [byId<HTMLInputElement>("library-search"), byId<HTMLInputElement>("library-name")];

  function rename(draft: Draft, item: HTMLElement): void {
    const field = html("input", { type: "text", maxlength: 120, "aria-label": "New name", value: draft.name });
    const save = html("button", { type: "submit", class: "button" }, ["Save"]);
    const form = html("form", { class: "library-actions" }, [field, save]);
    const leave = () => {
      show();
      dialog.querySelector<HTMLElement>(`[data-draft="${CSS.escape(draft.id)}"]`)?.focus();
    };
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!storeDraft({ ...(loadDraft(draft.id) ?? draft), name: field.value.trim() || undefined })) say(NOT_KEPT);
      leave();
    });
    field.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.preventDefault();
      leave();
    });
    item.lastElementChild?.replaceWith(form);
    field.select();
    field.focus();
  }

  function remove(draft: Draft): void {
    forgetDraft(draft.id);
    const undo = action("Undo", "Undo the deletion", () => {
      say(storeDraft(draft) ? `${titleOf(draft)} is back.` : NOT_KEPT);
      show();
      byId("library-close").focus();
    });
    say(`Deleted ${titleOf(draft)}. `, undo);
    show();
    undo.focus();
  }

  function draftCard(draft: Draft): HTMLElement {
    const title = titleOf(draft);
    const open = html("button", { type: "button", class: "gallery-card draft", "data-draft": draft.id }, [
      thumbnail(draft, draft.state.pinned),
      html("strong", {}, [title]),
      html("span", {}, [title !== excerptOf(draft) && html("code", {}, [excerptOf(draft)]), " ", when(draft.saved)]),
    ]);
    open.addEventListener("click", () => {
      dialog.close();
      openDraft(app, loadDraft(draft.id) ?? draft);
    });
    const item: HTMLElement = html("li", {}, [
      open,
      html("div", { class: "library-actions" }, [
        action("Rename", `Rename ${title}`, () => rename(draft, item)),
        action("Delete", `Delete ${title}`, () => remove(draft)),
      ]),
    ]);
    return item;
  }

  function linkCard({ path, title, saved, own, source }: RecentLink): HTMLElement {
    const forget = () => {
      forgetLink(path);
      show();
      byId("library-close").focus();
    };
    return html("li", {}, [
      html("a", { class: "gallery-card recent", href: location.origin + path }, [
        thumbnail(source),
        html("strong", {}, [title]),
        html("span", {}, [`${own ? "Shared" : "Opened"} ${when(saved)}`]),
      ]),
      html("div", { class: "library-actions" }, [action("Forget", `Forget the link to ${title}`, forget)]),
    ]);
  }

  function show(): void {
    const part = search.value.trim().toLowerCase();
    const has = (...texts: (string | undefined)[]) => texts.some((text) => text?.toLowerCase().includes(part));
    const drafts = listDrafts().filter((draft) => has(draft.name, draft.filename, draft.text));
    const links = listLinks().filter((link) => has(link.title, link.source?.text));
    const groups = Object.entries({
      Named: drafts.filter((draft) => draft.name).map(draftCard),
      Drafts: drafts.filter((draft) => !draft.name).map(draftCard),
      "Recent links": links.map(linkCard),
    }).flatMap(([title, cards]) =>
      cards.length ? [html("h3", { class: "eyebrow" }, [title]), html("ul", {}, cards)] : [],
    );
    const none = part ? "Nothing matches." : "Nothing yet. What you type, draw, open or share will be listed here.";
    fill(byId("library-groups"), groups.length ? groups : [html("p", {}, [none])]);
  }

  search.addEventListener("input", show);
  byId("library-keep").addEventListener("submit", (event) => {
    event.preventDefault();
    const [work, own, title] = [captureWork(app), openOne(app), name.value.trim()];
    if (!work || !title) return;
    const draft = { ...(own ?? { ...work, id: freshKey(), saved: Date.now() }), name: title };
    say(storeDraft(draft) ? `Kept as ${title}.` : NOT_KEPT);
    // An example or a link has no draft yet, and later edits are to go to this one.
    if (!own) openDraft(app, draft);
    show();
  });
  mountArchive(show);

  return () => {
    saveNow();
    search.value = "";
    name.value = openOne(app)?.name ?? "";
    setText(byId("library-note"), "");
    show();
  };
}

function mountArchive(changed: () => void): void {
  const input = byId<HTMLInputElement>("library-file");
  byId("library-export").addEventListener("click", () => {
    say(`Saved ${saveFile("cliquelab-problems.json", writeArchive())}.`);
  });
  byId("library-import").addEventListener("click", () => input.click());
  input.addEventListener("change", async () => {
    const file = input.files?.[0];
    if (!file) return;
    try {
      say(importArchive(await file.text()));
    } catch (error) {
      say(`${file.name} cannot be imported. ${messageOf(error)}`);
    }
    input.value = "";
    changed();
  });
}
