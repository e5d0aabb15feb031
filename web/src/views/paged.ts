import { html } from "../lib/dom";

const PAGE = 200;

/** Puts the first items into a list, and returns it with a button that adds more. */
export function pagedList<T>(list: HTMLElement, items: T[], first: number, render: (item: T) => Node): HTMLElement[] {
  const more = html("button", { type: "button", class: "more" });
  let shown = 0;
  const show = (count: number) => {
    list.append(...items.slice(shown, shown + count).map(render));
    shown += count;
    const left = items.length - shown;
    more.hidden = left <= 0;
    more.textContent = left > PAGE ? `Show ${PAGE} more of ${left.toLocaleString("en")}` : `Show ${left} more`;
  };
  more.addEventListener("click", () => show(PAGE));
  show(first);
  return [list, more];
}
