// Writes the page to keep: the server's empty one, with this run in it. Nothing is solved again.
import { send } from "../api";
import { captureWork } from "../share/capture";
import type { App } from "../state/app";
import { gatherExtras, type KeptData } from "./data";

export async function writePage(app: App): Promise<Blob> {
  const [work, run, { signs, warnings }] = [captureWork(app), app.run.get(), app.attempt.get()];
  if (!work || !run) throw new Error("There is no answer to keep yet.");
  const [empty, extras] = await Promise.all([send("/api/page").then((response) => response.text()), gatherExtras()]);
  if (app.run.get()?.events !== run.events) throw new Error("The problem changed while its page was being written.");
  const data: KeptData = { work, signs, warnings, events: run.events, extras };
  // Without a "<", no text can end the element that holds it.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const filled = empty.replace(/(<script id="kept-data"[^>]*>)null/, (_, opening) => opening + json);
  if (filled === empty) throw new Error("The server's page has no place for the problem. Reload and try again.");
  return new Blob([filled], { type: "text/html" });
}
