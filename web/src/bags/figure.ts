// The figure of one message: a plot or a table, and beneath it the two numbers that agree or part.
import "./figure.css";
import { type Child, html } from "../lib/dom";
import { formatValue } from "../lib/format";
import { pagedList } from "../views/paged";
import { assignments, costWord, type Message, parting } from "./message";
import { canPlot, drawPlot } from "./plot";

const FIRST_ROWS = 8;

export function messageFigure(message: Message, colour = ""): HTMLElement {
  const { name, separator, variable, gap } = message;
  const distance = parting(message);
  const meeting = Number.isNaN(distance) ? "unknown" : distance ? "apart" : "touch";
  const title = separator.length === 0 ? ", at the top" : message.kind === "none" ? "" : " passes up";
  const label = `The ${costWord(message)} of the subtree of ${name} against ${variable || separator.join(", ")}`;
  return html("figure", { class: `bag-message ${colour}`, "data-meeting": meeting, "data-gap": gap }, [
    html("figcaption", {}, [html("i", {}, [name]), title]),
    ...(canPlot(message) ? [drawPlot(message, label)] : messageTable(message)),
    readout(message, distance),
  ]);
}

function readout(message: Message, distance: number): HTMLElement {
  const { separator, chosen, value, relaxed } = message;
  const line = (key: string, name: string, number: number) =>
    !Number.isNaN(number) &&
    html("div", { "data-key": key }, [html("dt", {}, [name]), html("dd", {}, [costText(message, number)])]);
  return html("div", { class: "message-readout" }, [
    chosen.length > 0 && html("p", {}, [`At ${assignments(separator, chosen)}`]),
    html("dl", {}, [
      line("cost", costWord(message), value),
      line("relaxed", "relaxation", distance === 0 ? value : relaxed),
    ]),
    html("p", { class: "message-meeting" }, [meetingWords(message, distance)]),
  ]);
}

function meetingWords({ kind, omitted, gap, separator, chosen }: Message, distance: number): string {
  if (omitted) return "Its shape is left out, because the run or the message is large.";
  if (kind === "none") return "It has no exact message.";
  if (separator.length > 0 && chosen.length === 0) return "No point was chosen.";
  if (Number.isNaN(distance)) return "The relaxation was not computed on the bags.";
  if (distance === 0 && gap) return "They touch at this value. The gap shows further up.";
  if (distance === 0) return separator.length ? "They touch." : "They agree.";
  return `They part by ${formatValue(distance, 3)}${gap ? ": a gap opens here" : ""}.`;
}

const costText = ({ worst }: Message, cost: number) =>
  cost === worst ? "infeasible" : Number.isNaN(cost) ? "" : formatValue(cost);

export function messageTable(message: Message): Child[] {
  const { table, separator, chosen } = message;
  if (table.length === 0) return [];
  const relaxes = table.some(({ relaxed }) => !Number.isNaN(relaxed));
  const cells = (tag: "th" | "td", texts: string[]) =>
    texts.slice(0, relaxes ? undefined : -1).map((text) => html(tag, {}, [text]));
  const [body, more] = pagedList(html("tbody"), table, FIRST_ROWS, ({ at, cost, relaxed }) => {
    const isChosen = at.every((value, i) => Math.abs(value - (chosen[i] ?? Number.NaN)) < 0.5);
    const texts = [...at.map((value) => formatValue(value)), costText(message, cost), costText(message, relaxed)];
    return html("tr", { "aria-current": isChosen && "true" }, cells("td", texts));
  });
  const head = html("thead", {}, [html("tr", {}, cells("th", [...separator, costWord(message), "relaxation"]))]);
  return [html("div", { class: "message-table" }, [html("table", {}, [head, body]), more])];
}
