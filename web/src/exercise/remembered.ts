// The assignments that this browser has worked on, so that a closed tab loses nothing.
import { route } from "../api";
import { byId, fill, html } from "../lib/dom";
import { button } from "./controls";
import { forgetSlots, slot } from "./memory";

interface Visit {
  secret: string;
  title: string;
  name: string;
}

const MOST = 5;
const visits = slot<Visit[]>("visits");
const without = (secret: string) => (visits.get() ?? []).filter((visit) => visit.secret !== secret);

export const workLink = (secret: string) => `${route("/work")}#${secret}`;

export const remember = (visit: Visit) => visits.set([visit, ...without(visit.secret)].slice(0, MOST));

export function forget(secret: string): void {
  visits.set(without(secret));
  forgetSlots(`work.${secret}.`);
}

export function showRemembered(): void {
  const row = ({ secret, title, name }: Visit) => {
    const drop = () => {
      if (!confirm(`Forget ${name}’s work on this device? Only its link will open it again.`)) return;
      forget(secret);
      showRemembered();
    };
    return html("li", {}, [
      html("a", { href: workLink(secret) }, [`Continue ${title} as ${name}`]),
      button("ex-quiet", ["Forget"], drop, `Forget ${title} as ${name}`),
    ]);
  };
  const rows = (visits.get() ?? []).map(row);
  fill(byId("remembered"), rows).hidden = rows.length === 0;
}
