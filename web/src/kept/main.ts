// The page to keep: the viewer, on a run that the page itself holds.
import "../viewer";
import "./kept.css";
import { describeFault } from "../api";
import { byId, fill, html, setText } from "../lib/dom";
import { LONGEST_EDITED } from "../lib/files";
import { openWork } from "../share/capture";
import { createApp } from "../state/app";
import { replay } from "../state/session";
import { mountViewer } from "../viewer";
import { mountPointing } from "../views/pointing";
import { mountPaper } from "../views/problem-paper";
import { keptData } from "./data";

if (keptData) {
  const { work, events, signs, drawn, warnings = [] } = keptData;
  if (events[0]?.type === "structure") Object.assign(events[0].structure, drawn);
  const app = createApp();
  mountViewer(app, { solve() {}, stop() {} });
  mountPointing(app);
  openWork(app, work, "link");
  replay(app, events, signs);
  mountPaper(app);

  const name = app.structure.get()?.name || work.filename;
  if (name) document.title = `${name} · cliquelab`;
  setText(byId("kept-name"), name);
  setText(byId("kept-file"), [work.filename, work.problem, work.maximize && "maximised"].filter(Boolean).join(" · "));
  const cut = work.text.length > LONGEST_EDITED ? "\n…\nExport saves the whole text." : "";
  setText(byId("kept-text"), work.text.slice(0, LONGEST_EDITED) + cut);
  fill(
    byId("kept-warnings"),
    warnings.map((warning) => html("p", {}, [describeFault(warning)])),
  );
}
