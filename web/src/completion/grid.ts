// The matrix. A small one is a whole table; of a large one, the table holds only what the scroll bars point at.
import { byId, fill, html, setAttributes, setText, svg } from "../lib/dom";

/** The most rows that the server sends at once, and so the most that are drawn whole. */
export const WHOLE = 64;
/** The size of a cell of a large matrix, as in completion.css. */
const [CELL_WIDTH, CELL_HEIGHT] = [3.9, 1.9];
const LONGEST_SCROLL = 1e6;

export interface Cell {
  text: string;
  classes?: string;
  title?: string;
  clique?: number;
}

export interface Sheet {
  order: number[];
  label(node: number): string;
  cell(i: number, j: number): Cell;
  /** An input that stands in for the cell's text. It outlives `paint`, and so keeps the focus. */
  field?(i: number, j: number): HTMLElement | undefined;
  /** Told the ranges of `order` that have come into sight. */
  sees?(rows: Range, columns: Range): void;
  picks?(i: number, j: number): void;
}

export type Range = [from: number, to: number];
export type Grid = ReturnType<typeof createGrid>;

export function createGrid() {
  const box = byId("completion-matrix");
  const table = html("table", { class: "matrix" });
  // It gives the scroll bars their length, while the table sticks to the corner.
  const spacer = svg("svg", { "aria-hidden": "true" });
  fill(box, [spacer, table]);
  let sheet: Sheet | null = null;
  let cells: { element: HTMLElement; i: number; j: number; field: boolean }[] = [];
  let drawn = "";
  const rem = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const size = () => sheet?.order.length ?? 0;

  function axes() {
    const axis = (length: number, whole: number, at: number, cell: number) => {
      const count = Math.max(1, Math.min(WHOLE / 2, Math.floor(length / (cell * rem())) - 1));
      const pitch = Math.max(1, whole - length) / (size() - count);
      const from = Math.min(size() - count, Math.max(0, Math.round(at / pitch)));
      return { count, pitch, range: [from, from + count] as Range };
    };
    return {
      down: axis(box.clientHeight, box.scrollHeight, box.scrollTop, CELL_HEIGHT),
      across: axis(box.clientWidth, box.scrollWidth, box.scrollLeft, CELL_WIDTH),
    };
  }

  function build(): void {
    if (!sheet) return;
    const { order, label, field, sees } = sheet;
    const all: Range = [0, size()];
    const view = size() > WHOLE ? axes() : null;
    const [rows, columns] = [view?.down.range ?? all, view?.across.range ?? all];
    if (drawn === `${rows} ${columns}`) return;
    drawn = `${rows} ${columns}`;
    cells = [];
    const head = (node: number, scope: string) => html("th", { scope, title: label(node) }, [label(node)]);
    const across = order.slice(...columns);
    const body = order.slice(...rows).map((i) => {
      const row = across.map((j) => {
        const input = field?.(i, j);
        const element = html("td", { "data-pair": `${i} ${j}` }, [input]);
        cells.push({ element, i, j, field: Boolean(input) });
        return element;
      });
      return html("tr", {}, [head(i, "row"), ...row]);
    });
    const top = html("tr", {}, [html("td"), ...across.map((j) => head(j, "col"))]);
    fill(table, [html("thead", {}, [top]), html("tbody", {}, body)]);
    sees?.(rows, columns);
    paint();
  }

  function paint(): void {
    for (const { element, i, j, field } of cells) {
      const cell = sheet?.cell(i, j);
      setAttributes(element, { class: cell?.classes, title: cell?.title, "data-clique": cell?.clique });
      if (!field) setText(element, cell?.text ?? "");
    }
  }

  box.addEventListener("scroll", build);
  new ResizeObserver(() => requestAnimationFrame(build)).observe(box);
  table.addEventListener("click", ({ target }) => {
    const picked = cells.find(({ element }) => element === target);
    if (picked) sheet?.picks?.(picked.i, picked.j);
  });

  return {
    paint,
    show(next: Sheet | null): void {
      [sheet, drawn, cells] = [next, "", []];
      const large = size() > WHOLE;
      const length = (cell: number) => (large ? Math.min(LONGEST_SCROLL, (size() + 1) * cell * rem()) : 0);
      box.hidden = !next;
      box.classList.toggle("is-large", large);
      setAttributes(spacer, { width: length(CELL_WIDTH), height: length(CELL_HEIGHT) });
      fill(table, []);
      box.scrollTo(0, 0);
      build();
    },
    /** Scrolls until the node's diagonal entry is in sight. */
    reveal(node: number): void {
      const at = sheet?.order.indexOf(node) ?? -1;
      if (at < 0) return;
      if (size() > WHOLE) {
        const { down, across } = axes();
        box.scrollTo(across.pitch * (at + 1 - across.count), down.pitch * (at + 1 - down.count));
        return;
      }
      const cell = cells.find(({ i, j }) => i === node && j === node)?.element.getBoundingClientRect();
      const { left, top } = box.getBoundingClientRect();
      if (cell) box.scrollBy(cell.right - left - box.clientWidth + 4, cell.bottom - top - box.clientHeight + 4);
    },
  };
}
