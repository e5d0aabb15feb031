import "./styles/base.css";
import "./styles/workbench.css";
import { page } from "./api";
import { createApp } from "./state/app";
import { openInitialSource } from "./state/opening";
import { startSession } from "./state/session";
import { mountAnswer } from "./views/answer";
import { mountCliques } from "./views/cliques";
import { mountCompletion } from "./views/completion";
import { mountDrafts } from "./views/drafts";
import { mountExport } from "./views/export";
import { mountGallery } from "./views/gallery";
import { mountGraph } from "./views/graph";
import { mountInspector } from "./views/inspector";
import { mountPointing } from "./views/pointing";
import { mountPose } from "./views/pose";
import { mountProblem } from "./views/problem";
import { mountSearch } from "./views/search";
import { mountShare } from "./views/share";
import { mountSketch } from "./views/sketch";
import { mountStage } from "./views/stage";
import { mountSteps } from "./views/steps";
import { mountTree } from "./views/tree";

const app = createApp();
const session = startSession(app);

// Views render in the order in which they are mounted.
mountStage(app);
const graph = mountGraph(app);
mountTree(app);
mountSteps(app, graph);
mountAnswer(app, session);
mountSearch(app, session);
mountCliques(app);
mountCompletion(app);
if (!page.embed) {
  mountProblem(app);
  mountPose(app);
  mountExport(app);
  mountSketch(app, graph);
  mountInspector(app);
  mountGallery(app);
  mountDrafts(app);
}
mountShare(app);
mountPointing(app);

void openInitialSource(app);
