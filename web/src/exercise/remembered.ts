// The assignments that this browser has worked on, so that a closed tab loses nothing.
import { route } from "../api";
import { byId, fill, html } from "../lib/dom";
import { call } from "./api";
import { button } from "./controls";
import { forgetSlots, kept } from "./memory";
import type { Work } from "./protocol";

interface Visit {
  secret: string;
  title: string;
  name: string;
  /** The first release did not keep these two. */
  code?: string;
  number?: number;
}

const MOST = 60;
const visits = kept<Visit[]>("visits");
const without = (secret: string) => (visits.get() ?? []).filter((visit) => visit.secret !== secret);

export const workLink = (secret: string) => `${route("/work")}#${secret}`;

/** A student who was handed a second link is listed once. */
export function remember(secret: string, { title, name, code, number }: Work): void {
  const others = without(secret).filter((visit) => visit.code !== code || visit.number !== number);
  visits.set([{ secret, title, name, code, number }, ...others].slice(0, MOST));
}

/** A join code as the server reads it. */
export const plainCode = (typed: string) =>
  typed
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[\s\p{Dash}]/gu, "")
    .replaceAll("O", "0")
    .replace(/[IL]/g, "1");

/** Those who have joined the assignment with this code in this browser, latest first. */
export async function visitsTo(code: string): Promise<Visit[]> {
  for (const { secret } of (visits.get() ?? []).filter((visit) => !visit.code).reverse()) {
    const work = await call<Work>("/api/class/work", undefined, secret).catch(() => undefined);
    if (work) remember(secret, work);
  }
  return (visits.get() ?? []).filter((visit) => plainCode(visit.code ?? "") === code);
}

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
