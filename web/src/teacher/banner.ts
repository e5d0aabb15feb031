// What the desk and the projector both show: the title, the terms, the totals and the way in.
import { publicRoute } from "../api";
import { fetchQR } from "../exercise/api";
import { setText } from "../lib/dom";
import { plural } from "../lib/format";
import { type Board, joinLink } from "./api";
import { describeTime } from "./time";

let drawnCode = "";

async function drawQR(code: string): Promise<void> {
  if (code === drawnCode) return;
  drawnCode = code;
  const images = document.querySelectorAll<HTMLImageElement>("[data-qr]");
  for (const image of images) image.removeAttribute("src");
  const source = await fetchQR(joinLink(code)).catch(() => "");
  if (code !== drawnCode) return;
  // Without a picture the code can still be typed, and the next board tries again.
  if (source) for (const image of images) image.src = source;
  else drawnCode = "";
}

export function drawBanner({ assignment, students, questions }: Board): void {
  const { title, code, attempts, closed, closesAt, outOf, expiresAt } = assignment;
  const finished = students.filter(({ states }) => states.every((state) => state === "right" || state === "failed"));
  const open = closesAt ? `Closes ${describeTime(closesAt)}` : "Open";
  const closing = closed ? "Closed" : open;
  const tries = attempts ? `${plural(attempts, "attempt")} each` : "any number of attempts";
  const address = publicRoute("/join");
  const texts: Record<string, string> = {
    title,
    code,
    closing,
    // A phone assumes https where no scheme is typed.
    address: address.href.replace(/^https:\/\//, ""),
    terms: `${closing} · ${plural(questions.length, "question")} for ${plural(outOf, "point")}, ${tries}`,
    expiry: expiresAt
      ? `The assignment, with all names and answers, is deleted ${describeTime(expiresAt)}.`
      : "Names and answers are kept until you delete the assignment.",
    totals: students.length ? `${students.length} joined · ${finished.length} finished` : "Nobody has joined yet",
  };
  for (const element of document.querySelectorAll<HTMLElement>("[data-show]")) {
    setText(element, texts[element.dataset.show ?? ""] ?? "");
  }
  document.title = `${title} · cliquelab`;
  document.body.toggleAttribute("data-closed", closed);
  void drawQR(code);
}
