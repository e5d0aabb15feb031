// The page that a student's own link opens.
import { publicRoute, route } from "../api";
import { byId, fill, html } from "../lib/dom";
import { messageOf } from "../lib/format";
import { fetchQR } from "./api";
import { copyOnClick } from "./controls";
import { forget, remember } from "./remembered";
import { runWork } from "./work";

function mountResume(link: string): void {
  const field = byId<HTMLInputElement>("resume-link");
  field.value = link;
  field.addEventListener("focus", () => field.select());
  copyOnClick(byId("resume-copy"), () => link);
  byId("resume").addEventListener("toggle", async () => {
    const place = byId("resume-qr");
    if (place.querySelector("img")) return;
    try {
      fill(place, [html("img", { src: await fetchQR(link), alt: "QR code of your link", width: 200, height: 200 })]);
    } catch (error) {
      fill(place, [html("p", { class: "ex-error" }, [`There is no QR code. ${messageOf(error)}`])]);
    }
  });
}

function showLost(message: string): void {
  fill(byId("work-failure"), [
    html("div", { class: "ex-card ex-failure" }, [
      html("h1", {}, ["This link opens no work"]),
      html("p", {}, [message]),
      html("a", { class: "button primary", href: route("/join").href }, ["Join with a code"]),
    ]),
  ]);
}

export function mountOwnLink(): void {
  const secret = location.hash.replace(/%20|[^\da-z]/gi, "");
  window.addEventListener("hashchange", () => location.reload());
  if (!secret) {
    showLost("The part after # is missing. Check that the link was copied whole.");
    return;
  }
  mountResume(`${publicRoute("/work")}#${secret}`);
  let remembered = false;
  void runWork(secret, {
    changed(work) {
      if (!remembered) remember(secret, work);
      remembered = true;
    },
    lost(text) {
      forget(secret);
      showLost(text);
    },
  });
}
