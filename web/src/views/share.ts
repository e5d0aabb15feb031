import "./share.css";
import { route, storeInstance } from "../api";
import { byId, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import type { App } from "../state/app";

/** Stores the text and shows its link. */
export function mountShare(app: App): void {
  if (document.body.dataset.embed !== undefined) return;
  const dialog = byId<HTMLDialogElement>("share-dialog");
  const link = byId<HTMLInputElement>("share-link");
  const say = (text: string) => setText(byId("share-note"), text);

  async function share(): Promise<void> {
    const source = app.doc.get();
    if (!source) return;
    byId("share-row").hidden = true;
    say("Storing the problem…");
    dialog.showModal();
    try {
      const { id } = await storeInstance(source);
      link.value = route(`/i/${id}`).href;
      byId("share-row").hidden = false;
      link.focus();
      link.select();
      say("Anyone with this link sees the problem as it is now. Later edits do not change it.");
    } catch (error) {
      say(`The problem was not stored. ${messageOf(error)}`);
    }
  }

  async function copy(): Promise<void> {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      say("The link is copied.");
    } catch {
      say("The browser does not allow copying here. The link is selected for you to copy.");
    }
  }

  byId("share").addEventListener("click", share);
  byId("share-copy").addEventListener("click", copy);
  byId("share-close").addEventListener("click", () => dialog.close());
}
