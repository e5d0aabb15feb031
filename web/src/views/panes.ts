// The three panes: on a wide screen they resize and fold, and on a phone they are tabs.
import "./panes.css";
import { byId, setAttributes } from "../lib/dom";
import { slot } from "../lib/storage";
import type { App } from "../state/app";
import { signal, watch } from "../state/store";

export type Pane = "problem" | "stage" | "answer";
type Side = Exclude<Pane, "stage">;
/** A width is a percentage of the window's. */
type Layout = Record<Side, { width: number; folded: boolean }>;

const USUAL: Layout = { problem: { width: 25, folded: false }, answer: { width: 28, folded: false } };
/** The least widths in rem, as in workbench.css. A pane that is dragged to half of its own folds. */
const LEAST = { side: 17, stage: 22 };
const KEY_STEP = 2;

const stored = slot<Layout>("cliquelab.panes", "local", (value) => {
  const { problem, answer } = value as Layout;
  return [problem, answer].every(({ width }) => width > 0 && width < 100) ? { problem, answer } : undefined;
});
const layout = signal(stored.get() ?? USUAL);
const tab = signal<Pane>("stage");

function change(side: Side, to: Partial<Layout[Side]>): void {
  layout.set({ ...layout.get(), [side]: { ...layout.get()[side], ...to } });
  stored.set(layout.get());
}

/** Brings a pane into sight. */
export function showPane(pane: Pane): void {
  tab.set(pane);
  if (pane !== "stage" && layout.get()[pane].folded) change(pane, { folded: false });
}

export function mountPanes(app: App): void {
  mountDivider("problem");
  mountDivider("answer");
  mountTabs();
  byId("pinned").addEventListener("click", () => showPane(app.attempt.get().error?.line ? "problem" : "answer"));
  document.querySelector("#site-theme")?.addEventListener("click", () => byId("theme").click());
  followKeyboard();
}

function mountTabs(): void {
  const bench = byId("workbench");
  const tabs = [...bench.querySelectorAll<HTMLElement>(".tabs [role=tab]")];
  const paneOf = (button: HTMLElement) => button.getAttribute("aria-controls") as Pane;
  for (const [i, button] of tabs.entries()) {
    button.addEventListener("click", () => tab.set(paneOf(button)));
    button.addEventListener("keydown", ({ key }) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = by && tabs.at((i + by) % tabs.length);
      if (!next) return;
      next.focus();
      next.click();
    });
  }
  watch([tab], (pane) => {
    bench.dataset.pane = pane;
    for (const button of tabs) {
      const chosen = paneOf(button) === pane;
      setAttributes(button, { "aria-selected": String(chosen), tabindex: chosen ? 0 : -1 });
    }
  });
}

function mountDivider(side: Side): void {
  const bench = byId("workbench");
  const [handle, fold] = bench.querySelectorAll<HTMLElement>(`[data-divides="${side}"] > *`);
  if (!handle || !fold) return;
  const percent = (pixels: number) => (100 * pixels) / bench.clientWidth;
  const rem = (count: number) =>
    percent(count * Number.parseFloat(getComputedStyle(document.documentElement).fontSize));
  const widthOf = (pane: Pane) => percent(byId(pane).offsetWidth);

  function resize(width: number): void {
    const most = widthOf(side) + widthOf("stage") - rem(LEAST.stage);
    if (width < rem(LEAST.side / 2)) change(side, { folded: true });
    else change(side, { width: Math.max(rem(LEAST.side), Math.min(width, most)), folded: false });
  }
  const toggle = () => change(side, { folded: !layout.get()[side].folded });

  fold.addEventListener("click", toggle);
  handle.addEventListener("dblclick", () => change(side, USUAL[side]));
  handle.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (handle.hasPointerCapture(pointerId)) resize(side === "problem" ? percent(clientX) : 100 - percent(clientX));
  });
  handle.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") toggle();
    const by = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[key];
    if (by) resize(Math.max(rem(LEAST.side), widthOf(side) + (side === "problem" ? by : -by)));
  });
  watch([layout], ({ [side]: { width, folded } }) => {
    bench.style.setProperty(`--${side}-width`, `${width}%`);
    bench.classList.toggle(`is-${side}-folded`, folded);
    fold.ariaExpanded = String(!folded);
    handle.ariaValueNow = String(folded ? 0 : Math.round(width));
  });
}

/** A phone's keyboard covers the page without resizing it, and the browser would scroll the pinned result away. */
function followKeyboard(): void {
  const view = visualViewport;
  view?.addEventListener("resize", () => {
    const covered = view.scale < 1.01 && view.height < 0.8 * innerHeight;
    document.body.classList.toggle("has-keyboard", covered);
    document.body.style.height = covered ? `${view.height}px` : "";
    if (covered) scrollTo(0, 0);
  });
}
