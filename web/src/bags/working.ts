// The working of one bag, which the step's card and the list of bags share.
import { type Child, html } from "../lib/dom";
import { formatValue } from "../lib/format";
import type { Parabola, Structure } from "../protocol";
import type { CliqueState } from "../state/fold";
import { note, section, valueList } from "../steps/work";
import { pagedList } from "../views/paged";
import { messageTable } from "./figure";
import { assignments, costWord, type Message, messageOfBag, type Piece } from "./message";

export const bagPlan = (structure: Structure): string[] => [
  "The constant and the slacks are set aside. Each bag shares a separator with the bag above it.",
  `On the way up, a bag passes its subtree’s ${costWord(structure)} for every value of the separator: a table or a curve.`,
  "The relaxation can pass only a parabola. Where all of them touch at the best point, the values agree.",
  "On the way down, each bag reads its separator’s value and chooses its own variables.",
];

/** "2 t² − t + 0.5", without the terms that are only rounding. */
function formula({ a, b, c }: Parabola, t: string): string {
  const noise = 1e-7 * Math.max(Math.abs(a), Math.abs(b), Math.abs(c), 1e-3);
  const term = (coef: number, power: string) => {
    const size = formatValue(Math.abs(coef), 4);
    if (Math.abs(coef) <= noise) return "";
    return ` ${coef < 0 ? "−" : "+"}\u00a0${power && size === "1" ? power : `${size}\u00a0${power}`.trim()}`;
  };
  return (term(a, `${t}²`) + term(b, t) + term(c, "")).replace(/^ \+\s/, "").replace(/^ −\s/, "−") || "0";
}

function pieceTable({ pieces, variable }: Message): HTMLElement {
  const row = (piece: Piece) => {
    const ends = [...new Set([piece.from, piece.to])].map((end) => formatValue(end, 4));
    return html("tr", {}, [html("td", {}, [ends.join(" to ")]), html("td", {}, [formula(piece, variable)])]);
  };
  const [body, more] = pagedList(html("tbody"), pieces, 8, row);
  const head = html("tr", {}, [html("th", {}, [variable]), html("th", {}, ["formula"])]);
  return html("div", { class: "message-table of-pieces" }, [
    html("table", {}, [html("thead", {}, [head]), body]),
    more,
  ]);
}

function messageSections(message: Message): Child[] {
  const { kind, pieces, table, parabola, variable, separator, chosen, value } = message;
  const held = separator.filter((name) => name !== variable);
  const heldAt = held.map((name) => chosen[separator.indexOf(name)] ?? null);
  const own = note("Terms of the separator alone are left to the bags above.");
  const title = `Its subtree’s ${costWord(message)}`;
  return [
    kind === "number" && section(`${title} is ${formatValue(value)}`, [note("Any constant term is left out.")]),
    table.length > 0 && section(title, [...messageTable(message), own]),
    pieces.length > 0 &&
      section(`${title}${held.length ? `, at ${assignments(held, heldAt)}` : ""}`, [pieceTable(message), own]),
    parabola && section("The relaxation’s parabola", [html("p", {}, [formula(parabola, variable)])]),
  ];
}

export function bagSections(structure: Structure, { passed, chosen }: CliqueState): Child[] {
  const names = structure.bags?.[chosen?.index ?? -1]?.variables ?? [];
  return [
    chosen?.point && section("Its point", valueList([...names.entries()], chosen.point)),
    ...(passed ? messageSections(messageOfBag(structure, passed)) : []),
  ];
}
