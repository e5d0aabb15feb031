// The best point and the bound over time, with the gap between them shaded.
import { type Child, html, svg } from "../lib/dom";
import { formatValue, plural, toNumber } from "../lib/format";
import type { Sample } from "../state/app";
import { TOLERANCE } from "./values";

const [WIDTH, HEIGHT, MARGIN] = [320, 84, 6];
type Side = "objective" | "bound";

export const formatSeconds = (seconds: number): string =>
  seconds >= 120
    ? `${formatValue(seconds / 60, 2)} min`
    : `${seconds < 10 ? formatValue(seconds, 2) : Math.round(seconds)} s`;

/** The gap as the solver judges it: relative to max(1, |objective|). */
function gapText({ objective, bound }: Sample): string {
  const best = toNumber(objective);
  const gap = Math.abs(best - toNumber(bound)) / Math.max(1, Math.abs(best));
  if (!Number.isFinite(gap)) return objective !== null && objective === bound ? "closed" : "open";
  return gap <= TOLERANCE ? "closed" : `${formatValue(100 * gap, 3)}%`;
}

/** `limit` is the time limit of a search that is still running. */
export function closingGap(samples: readonly Sample[], maximize: boolean, limit?: number): Child[] {
  const last = samples.at(-1);
  if (!last) return [];
  const figure = (kind: string, name: string, value: string) =>
    html("div", { class: kind }, [html("dt", {}, [name]), html("dd", {}, [value])]);
  const shown = (side: Side) => (Number.isFinite(last[side]) ? formatValue(last[side]) : "none");
  const time = formatSeconds(last.seconds) + (limit ? ` of ${formatSeconds(limit)}` : "");
  return [
    html("dl", {}, [
      figure("objective", "Best point", shown("objective")),
      figure("bound", "Bound", shown("bound")),
      figure("gap", "Search gap", gapText(last)),
    ]),
    plot(samples, maximize),
    html("figcaption", {}, [html("span", {}, [`${plural(last.nodes, "region")} searched`]), html("span", {}, [time])]),
  ];
}

function plot(samples: readonly Sample[], maximize: boolean): Child {
  const values = samples.flatMap(({ objective, bound }) => [toNumber(objective), toNumber(bound)]);
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return null;
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const apart = high - low > TOLERANCE * Math.max(1, Math.abs(high));
  const [start, end] = [samples[0]?.seconds ?? 0, samples.at(-1)?.seconds ?? 0];
  // The last state keeps a short run of its own at the right.
  const x = (i: number) => {
    const seconds = samples[i]?.seconds;
    return seconds === undefined ? WIDTH : (0.95 * WIDTH * (seconds - start)) / (end - start || 1);
  };
  // A side that is not known yet lies at the edge of the plot.
  const y = (sample: Sample, side: Side) => {
    const value = toNumber(sample[side]);
    if (!Number.isFinite(value)) return (side === "objective") === maximize ? HEIGHT : 0;
    return apart ? MARGIN + ((HEIGHT - 2 * MARGIN) * (high - value)) / (high - low) : HEIGHT / 2;
  };
  const stairs = (side: Side, all = false) =>
    samples.flatMap((sample, i) =>
      all || Number.isFinite(sample[side])
        ? [i, i + 1].map((k) => `${x(k).toFixed(1)},${y(sample, side).toFixed(1)}`)
        : [],
    );
  const label = "The best point and the bound over time";
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label }, [
    svg("polygon", { points: [...stairs("objective", true), ...stairs("bound", true).reverse()].join(" ") }),
    svg("polyline", { class: "bound", points: stairs("bound").join(" ") }),
    svg("polyline", { class: "objective", points: stairs("objective").join(" ") }),
  ]);
}
