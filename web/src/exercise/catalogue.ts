import { route } from "../api";
import { byId, fill, html, svg } from "../lib/dom";
import { call } from "./api";
import { failureCard } from "./controls";
import { solvedLevels } from "./memory";
import { practiceLink } from "./practice";
import type { Kind } from "./protocol";
import { showRemembered } from "./remembered";
import { prose } from "./typeset";

/** A small picture of each kind, as one path in a box of 32 by 32. */
const EMBLEMS: Record<string, string> = {
  "block-clique": "M8 8h16v16H8zM8 8l16 16",
  elimination: "M5 9v14l22-14v14z",
  leaf: "M16 17l-8 10h16zM16 17V5m-4 4l4-4 4 4",
  rules: "M6 9l2.5 2.5L13 7M17 10h9M6 21l2.5 2.5L13 19M17 22h9",
  completion: "M10 6H6v20h4M22 6h4v20h-4M13 13a3 3 0 1 1 4.5 2.6q-1.5.8-1.5 2.4m0 4v.1",
  gap: "M4 16h7m10 0h7M11 9v14M21 9v14",
  curve: "M5 5v22h22M9 9h5q7 0 12 13",
};

function card({ name, title, summary, levels }: Kind, index: number): HTMLElement {
  const solved = solvedLevels.get() ?? [];
  const level = (text: string, i: number) => {
    const done = solved.includes(`${name}/${i + 1}`);
    return html("li", {}, [
      html("a", { class: "ex-line", href: practiceLink(name, i + 1), "data-state": done && "right" }, [
        html("span", { class: "visually-hidden" }, [done ? "Solved: level" : "Level"]),
        html("b", {}, [done ? "✓" : String(i + 1)]),
        html("span", {}, prose(text)),
      ]),
    ]);
  };
  return html("article", { class: `ex-card ex-kind c${index % 6}` }, [
    svg("svg", { viewBox: "0 0 32 32", "aria-hidden": "true" }, [svg("path", { d: EMBLEMS[name] })]),
    html("h3", {}, [title]),
    html("p", { class: "ex-note" }, prose(summary)),
    html("ol", { class: "ex-tasks" }, levels.map(level)),
  ]);
}

async function load(): Promise<void> {
  try {
    fill(byId("kinds"), (await call<{ kinds: Kind[] }>("/api/exercises")).kinds.map(card));
  } catch (error) {
    fill(byId("kinds"), [failureCard(error, load)]);
  }
}

export function mountCatalogue(): void {
  byId("door").addEventListener("submit", (event) => {
    event.preventDefault();
    location.assign(`${route("/join")}#${encodeURIComponent(byId<HTMLInputElement>("door-code").value.trim())}`);
  });
  showRemembered();
  void load();
}
