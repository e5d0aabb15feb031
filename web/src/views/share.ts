import "./embed.css";
import "./share.css";
import { page, route } from "../api";
import { byId, html, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import { captureViewpoint, captureWork } from "../share/capture";
import { portableLink, type StoredLinks, storeLinks, viewpointLink } from "../share/links";
import { rememberLink } from "../share/recent";
import type { Work } from "../share/state";
import type { App } from "../state/app";
import { watch } from "../state/store";

const field = (id: string) => byId<HTMLInputElement>(id);
const say = (text: string) => setText(byId("share-note"), text);

/** The share dialog, or in an embed the link that leads out of it. */
export function mountShare(app: App): void {
  if (page.embed) mountEmbedLink(app);
  else mountDialog(app);
}

function mountEmbedLink(app: App): void {
  watch([app.doc, app.run, app.cursor, app.selection, app.view, app.options], (doc) => {
    if (doc) byId<HTMLAnchorElement>("embed-open").href = viewpointLink(captureViewpoint(app));
  });
}

function mountDialog(app: App): void {
  const dialog = byId<HTMLDialogElement>("share-dialog");
  let shared: Work | null = null;

  async function share(): Promise<void> {
    const work = captureWork(app);
    if (!work) return;
    shared = work;
    for (const input of dialog.querySelectorAll("input")) input.value = "";
    byId("share-stored").hidden = byId("share-teach").hidden = true;
    enlarge(false);
    say("Storing the problem…");
    dialog.showModal();
    // An answer to an earlier opening of the dialog is dropped.
    const [portable, stored] = await Promise.allSettled([portableLink(work), storeLinks(work)]);
    if (shared !== work) return;
    showPortable(portable.status === "fulfilled" ? portable.value : null);
    if (stored.status === "rejected") return say(`The problem was not stored. ${messageOf(stored.reason)}`);
    showStored(stored.value);
    rememberLink(stored.value.link, work, true);
  }

  byId("share").addEventListener("click", share);
  byId("share-close").addEventListener("click", () => dialog.close());
  byId("share-qr").addEventListener("click", () => enlarge(!dialog.classList.contains("is-projected")));
  for (const button of dialog.querySelectorAll<HTMLElement>("[data-copy]")) {
    button.addEventListener("click", () => copy(field(button.dataset.copy ?? "")));
  }
}

function showStored({ link, embed, exercise }: StoredLinks): void {
  const frame = html("iframe", {
    src: embed,
    title: "cliquelab",
    width: "100%",
    height: 520,
    loading: "lazy",
    allow: "fullscreen",
  });
  field("share-embed").value = frame.outerHTML;
  byId<HTMLImageElement>("share-qr-image").src = route(`/api/qr?url=${encodeURIComponent(link)}`).href;
  byId<HTMLAnchorElement>("share-exercise").href = exercise;
  byId("share-stored").hidden = byId("share-teach").hidden = false;
  const input = field("share-link");
  input.value = link;
  input.focus();
  input.select();
  say("Anyone with the link sees the problem as it is now. Later edits do not change it.");
}

function showPortable(link: string | null): void {
  field("share-portable").value = link ?? "";
  byId("share-portable-row").hidden = !link;
  const hint = link
    ? "Holds the whole problem after the #, so it opens on any cliquelab server."
    : "This problem is too large to fit in an address.";
  setText(byId("share-portable-hint"), hint);
}

/** Fills the screen with the QR code and its address, for a projector. */
function enlarge(on: boolean): void {
  byId("share-dialog").classList.toggle("is-projected", on);
  byId("share-qr").setAttribute("aria-pressed", String(on));
  setText(byId("share-qr-caption"), on ? field("share-link").value : "Enlarge");
}

async function copy(input: HTMLInputElement): Promise<void> {
  input.select();
  try {
    await navigator.clipboard.writeText(input.value);
    say(`${input.labels?.[0]?.textContent}: copied.`);
  } catch {
    say("The browser does not allow copying here. The text is selected for you to copy.");
  }
}
