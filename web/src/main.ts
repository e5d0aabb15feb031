// The viewer comes first, because its styles are those that the others build on.
import "./viewer";
import { page } from "./api";
import { createApp } from "./state/app";
import { openInitialSource } from "./state/opening";
import { startSession } from "./state/session";
import { mountViewer } from "./viewer";
import { mountCompletion } from "./views/completion";
import { mountGallery } from "./views/gallery";
import { mountInspector } from "./views/inspector";
import { mountLibrary } from "./views/library";
import { mountPointing } from "./views/pointing";
import { mountPose } from "./views/pose";
import { mountProblem } from "./views/problem";
import { mountPaper } from "./views/problem-paper";
import { mountShare } from "./views/share";
import { mountSketch } from "./views/sketch";

const app = createApp();
const graph = mountViewer(app, startSession(app));
mountCompletion(app);
if (!page.embed) {
  mountProblem(app);
  mountPose(app);
  mountSketch(app, graph);
  mountInspector(app);
  mountGallery(app);
  mountLibrary(app);
}
mountPaper(app);
mountShare(app);
mountPointing(app);

void openInitialSource(app);
