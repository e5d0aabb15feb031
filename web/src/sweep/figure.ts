// The Sweep view: the plot, the values at a point, and the ways to pick one.
import { byId, fill, html, setAttributes, svg } from "../lib/dom";
import { formatValue } from "../lib/format";
import { isShortcut } from "../lib/keys";
import type { App } from "../state/app";
import { derived, type Readable, signal, watch } from "../state/store";
import { drawPlot } from "./plot";
import type { Sweep, SweepPoint } from "./protocol";
import { valuesAt } from "./words";

/** A larger figure is this one magnified, so that its labels read from the back of a room. */
const NATURAL = { width: 680, height: 400 };
/** The player's keys, which a clicker sends too, and then those that work while the plot has the focus. */
const ANYWHERE: Record<string, number> = { ".": 1, ",": -1, ">": Infinity, "<": -Infinity };
const FOCUSED: Record<string, number> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  End: Infinity,
  Home: -Infinity,
};

/** The grid's points and the two ends of each change: those worth stopping at. */
function stopsOf({ points, changes, from, to }: Sweep): SweepPoint[] {
  const ends = new Set(changes.flatMap((change) => [change.from, change.to]));
  let last = -Infinity;
  return points.filter(({ at }, i) => {
    const crowded = at - last < (to - from) / 100 && (points[i + 1]?.at ?? Infinity) - at < (to - from) / 100;
    if (crowded && !ends.has(at)) return false;
    last = at;
    return true;
  });
}

export function mountFigure(
  app: App,
  shown: Readable<Sweep | null>,
  value: Readable<number>,
  open: (at: number) => void,
) {
  const canvas = byId<SVGSVGElement>("sweep");
  const overlay = svg("g");
  const size = signal({ width: 0, height: 0, zoom: 1 });
  const hover = signal<number | null>(null);
  new ResizeObserver(() => {
    const { width, height } = canvas.getBoundingClientRect();
    const zoom = Math.max(1, Math.min(width / NATURAL.width, height / NATURAL.height));
    if (width && height) size.set({ width: width / zoom, height: height / zoom, zoom });
  }).observe(canvas.parentElement ?? canvas);
  const plot = derived([shown, size], (sweep, { width, height }) =>
    sweep && width ? drawPlot(sweep, width, height) : null,
  );

  watch([plot], (drawn) => {
    const { width, height } = size.get();
    setAttributes(canvas, { viewBox: width > 0 && `0 0 ${width} ${height}` });
    fill(canvas, [drawn && svg("g", {}, [drawn.drawing, overlay])]);
  });
  watch([plot, value, hover], (drawn, at, pointed) => {
    const sweep = shown.get();
    fill(overlay, [
      pointed !== null && drawn?.cursor(pointed, "is-hover"),
      !Number.isNaN(at) && drawn?.cursor(at, "is-open"),
    ]);
    if (!sweep || Number.isNaN(at)) return void fill(byId("sweep-reading"), []);
    const describe = (where: number): [string, string][] => {
      const point = sweep.points.find((each) => each.at === where);
      return [[`${sweep.parameter} =`, formatValue(where, 12)], ...(point ? valuesAt(point) : [])];
    };
    const point = sweep.points.find((each) => each.at === (pointed ?? at));
    const remark = point ? point.note : "Pick a point of the plot to open it.";
    fill(byId("sweep-reading"), [
      ...describe(pointed ?? at).map(([name, text]) => html("span", {}, [`${name} `, html("b", {}, [text])])),
      remark && html("span", { class: "sweep-note", title: remark }, [remark]),
    ]);
    setAttributes(canvas, {
      "aria-valuemin": sweep.from,
      "aria-valuemax": sweep.to,
      "aria-valuenow": at,
      "aria-valuetext": describe(at)
        .map((pair) => pair.join(" "))
        .join(", "),
    });
  });

  function nearest({ clientX }: PointerEvent): number | null {
    const [sweep, drawn] = [shown.get(), plot.get()];
    if (!sweep || !drawn) return null;
    const x = (clientX - canvas.getBoundingClientRect().left) / size.get().zoom;
    const distance = ({ at }: SweepPoint) => Math.abs(drawn.x(at) - x);
    return stopsOf(sweep).reduce((best, each) => (distance(each) < distance(best) ? each : best)).at;
  }
  function point(event: PointerEvent): void {
    const at = nearest(event);
    const pressed = event.buttons === 1;
    if (pressed && event.type === "pointerdown") canvas.setPointerCapture(event.pointerId);
    if (at !== null && pressed && canvas.hasPointerCapture(event.pointerId)) open(at);
    hover.set(pressed ? null : at);
  }
  canvas.addEventListener("pointerdown", point);
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("pointerleave", () => hover.set(null));

  // On the document, which comes before the player's listener on the window.
  document.addEventListener("keydown", (event) => {
    const by = ANYWHERE[event.key] ?? (event.target === canvas ? FOCUSED[event.key] : undefined);
    const sweep = shown.get();
    if (!by || !sweep || app.view.get() !== "sweep" || !isShortcut(event)) return;
    event.preventDefault();
    const ahead = stopsOf(sweep).filter(({ at }) => Math.sign(at - value.get()) === Math.sign(by));
    if (by < 0) ahead.reverse();
    const next = ahead.at(Number.isFinite(by) ? 0 : -1);
    hover.set(null);
    if (next) open(next.at);
  });
}
