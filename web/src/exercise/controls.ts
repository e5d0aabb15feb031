import { type Child, html, setText } from "../lib/dom";
import { messageOf } from "../lib/format";

export function button(className: string, children: Child[], act: () => void, label?: string): HTMLButtonElement {
  const element = html("button", { type: "button", class: className, "aria-label": label }, children);
  element.addEventListener("click", act);
  return element;
}

/** Makes a button copy a link. Without a clipboard, as on plain http, the link is offered for copying by hand. */
export function copyOnClick(element: HTMLElement, link: () => string): void {
  const label = element.textContent ?? "";
  element.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(link());
      setText(element, "Copied");
      setTimeout(() => setText(element, label), 2000);
    } catch {
      prompt("Copy this link:", link());
    }
  });
}

export const failureCard = (error: unknown, retry: () => void) =>
  html("div", { class: "ex-card ex-failure", role: "alert" }, [
    html("p", {}, [messageOf(error)]),
    button("button", ["Try again"], retry),
  ]);
