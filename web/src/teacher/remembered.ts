// The teacher links that this device keeps, newest first.
import { page } from "../api";
import { button } from "../exercise/controls";
import { byId, fill, html } from "../lib/dom";
import { slot } from "../lib/storage";
import { confirmLoss } from "./confirm";
import { goTo } from "./place";

interface Remembered {
  secret: string;
  title: string;
  code: string;
}

const links = slot<Remembered[]>(`cliquelab.teaching${page.base}`, "local", (list) =>
  (list as Remembered[]).filter((each) =>
    [each?.secret, each?.title, each?.code].every((part) => typeof part === "string"),
  ),
);
const remembered = () => links.get() ?? [];
const others = (secret: string) => remembered().filter((each) => each.secret !== secret);

export const isRemembered = (secret: string) => links.lasts() && remembered().some((each) => each.secret === secret);

export const remember = (secret: string, { title, code }: { title: string; code: string }) =>
  links.set([{ secret, title, code }, ...others(secret)]);

export const forget = (secret: string) => links.set(others(secret));

/** Keeps up with a title that was edited. */
export function retitle(secret: string, title: string): void {
  if (!remembered().some((each) => each.secret === secret && each.title !== title)) return;
  links.set(remembered().map((each) => (each.secret === secret ? { ...each, title } : each)));
}

function row({ secret, title, code }: Remembered): HTMLElement {
  const drop = async () => {
    const text = "The assignment goes on, but only a copy of its teacher link can open it again.";
    if (await confirmLoss(`Forget “${title}” on this device?`, text, "Forget")) forget(secret);
    drawRemembered();
  };
  return html("li", {}, [
    // A link would show the secret in the status bar.
    button("remembered-open", [html("b", {}, [title]), ` ${code}`], () => goTo({ secret })),
    button("remembered-forget", ["Forget"], drop, `Forget ${title}`),
  ]);
}

export function drawRemembered(): void {
  byId("remembered").hidden = remembered().length === 0;
  fill(byId("remembered-list"), remembered().map(row));
}
