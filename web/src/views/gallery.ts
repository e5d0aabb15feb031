import "./gallery.css";
import { route } from "../api";
import { preferred } from "../bags/structure";
import { drawStill } from "../drawing/structure";
import { type Example, fetchExamples } from "../learn/examples";
import { byId, fill, html } from "../lib/dom";
import { messageOf } from "../lib/format";
import type { App } from "../state/app";

type Choose = (example: Example) => void;

export function mountGallery(app: App): void {
  mountGalleryDialog(({ filename, text }) => {
    app.selection.set(null);
    app.doc.set({ filename, text, origin: "example" });
  });
}

/** Each card is a link to its example. With `choose`, a plain click opens it in place instead. */
function card(example: Example, choose?: Choose): HTMLElement {
  const link = html("a", { class: "gallery-card", href: route(`/examples/${example.slug}`).href }, [
    drawStill(preferred({ ...example.structure, terms: example.terms })).picture,
    html("strong", {}, [example.title]),
    html("span", {}, [example.summary]),
  ]);
  link.addEventListener("click", (event) => {
    if (!choose || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    link.closest("dialog")?.close();
    choose(example);
  });
  return html("li", {}, [link]);
}

export async function listExamples(groups: HTMLElement, choose?: Choose): Promise<void> {
  fill(groups, [html("p", { role: "status" }, ["Loading the examples…"])]);
  try {
    const examples = await fetchExamples();
    const cardsOf = (name: string) => examples.filter(({ group }) => group === name).map((each) => card(each, choose));
    const sections = [...new Set(examples.map(({ group }) => group))].flatMap((name) => [
      html(groups.closest("dialog") ? "h3" : "h2", { class: "eyebrow" }, [name]),
      html("ul", {}, cardsOf(name)),
    ]);
    fill(groups, sections);
  } catch (error) {
    fill(groups, [html("p", { role: "alert" }, [`${messageOf(error)} Open the examples again to retry.`])]);
  }
}

export function mountGalleryDialog(choose?: Choose): void {
  const dialog = byId<HTMLDialogElement>("gallery");
  const groups = byId("gallery-groups");
  const cards = () => [...groups.querySelectorAll("a")];

  byId("gallery-open").addEventListener("click", async () => {
    dialog.showModal();
    if (cards().length === 0) await listExamples(groups, choose);
    cards()[0]?.focus();
  });
  byId("gallery-close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener("keydown", (event) => {
    // The workbench's shortcuts must not act behind the dialog.
    event.stopPropagation();
    const next = event.altKey || event.metaKey ? undefined : neighbour(cards(), event.key);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
}

/** The card to which a key leads from the focused one. */
function neighbour(cards: HTMLElement[], key: string): HTMLElement | undefined {
  const index = cards.indexOf(document.activeElement as HTMLElement);
  const from = cards[index]?.getBoundingClientRect();
  if (!from) return undefined;
  if (key === "ArrowDown" || key === "ArrowUp") {
    const direction = key === "ArrowDown" ? 1 : -1;
    const ahead = cards
      .map((card) => {
        const { top, left } = card.getBoundingClientRect();
        return { card, down: direction * Math.round(top - from.top), across: Math.abs(left - from.left) };
      })
      .filter(({ down }) => down > 0);
    return ahead.sort((a, b) => a.down - b.down || a.across - b.across)[0]?.card;
  }
  const targets: Record<string, number> = {
    ArrowLeft: index - 1,
    ArrowRight: index + 1,
    Home: 0,
    End: cards.length - 1,
  };
  return cards[targets[key] ?? -1];
}
