import "./styles/base.css";
import "./styles/workbench.css";
import { page } from "./api";
import { createApp } from "./state/app";
import { openInitialSource } from "./state/opening";
import { startSession } from "./state/session";
import { mountAnswer } from "./views/answer";
import { mountCliques } from "./views/cliques";
import { mountGraph } from "./views/graph";
import { mountPointing } from "./views/pointing";
import { mountProblem } from "./views/problem";
import { mountShare } from "./views/share";
import { mountStage } from "./views/stage";
import { mountTree } from "./views/tree";

const app = createApp();
const session = startSession(app);

// Views render in the order in which they are mounted.
mountStage(app);
mountGraph(app);
mountTree(app);
mountAnswer(app, session);
mountCliques(app);
if (!page.embed) {
  mountProblem(app);
  mountShare(app);
}
mountPointing(app);

void openInitialSource(app);
