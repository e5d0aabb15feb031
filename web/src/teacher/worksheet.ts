import "./worksheet.css";
import { byId, fill, setText } from "../lib/dom";
import { messageOf } from "../lib/format";
import { fetchWorksheet, type Worksheet } from "./api";
import { keyPage, sheetPage } from "./paper";
import { currentPlace } from "./place";

export function mountWorksheet(): void {
  const [versions, withKey] = [byId<HTMLSelectElement>("worksheet-versions"), byId<HTMLInputElement>("worksheet-key")];
  const printing = byId<HTMLButtonElement>("worksheet-print");
  const say = (text: string) => setText(byId("worksheet-note"), text);
  const { secret } = currentPlace();
  const sheets: Worksheet[] = [];
  let turn = 0;

  async function draw(): Promise<void> {
    if (!secret) throw new Error("Open it from the assignment’s page, with Worksheet and key.");
    const [mine, count] = [++turn, Number(versions.value)];
    printing.disabled = true;
    for (let index = 0; index < count; index++) {
      say(`Making version ${index + 1} of ${count}…`);
      sheets[index] ??= await fetchWorksheet(secret, index + 1);
      if (mine !== turn) return;
    }
    const shown = sheets.slice(0, count);
    fill(byId("worksheet-sheets"), shown.map(sheetPage));
    fill(byId("worksheet-keys"), withKey.checked ? shown.map(keyPage) : []);
    document.title = `${shown[0]?.assignment.title} · worksheet`;
    say("Each version has numbers of its own. The keys come last, and each starts a new page.");
    printing.disabled = false;
  }

  const redraw = () => draw().catch((error) => say(`The worksheet cannot be made. ${messageOf(error)}`));
  for (const control of [versions, withKey]) control.addEventListener("change", redraw);
  printing.addEventListener("click", () => print());
  addEventListener("hashchange", () => location.reload());
  void redraw();
}
