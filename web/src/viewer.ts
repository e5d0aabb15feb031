// The views that only draw a run. The workbench, its embed and the kept page all have them.
import "./styles/base.css";
import "./styles/workbench.css";
import { page } from "./api";
import { mountBags } from "./bags/view";
import type { App } from "./state/app";
import type { Session } from "./state/session";
import { mountAnswer } from "./views/answer";
import type { Canvas } from "./views/canvas";
import { mountCliques } from "./views/cliques";
import { mountExport } from "./views/export";
import { mountGraph } from "./views/graph";
import { mountOwnViews } from "./views/own-views";
import { mountPanes } from "./views/panes";
import { mountPresent } from "./views/present";
import { mountSearch } from "./views/search";
import { mountStage } from "./views/stage";
import { mountSteps } from "./views/steps";
import { mountTree } from "./views/tree";

/** Views render in the order in which they are mounted. Returns the graph's canvas. */
export function mountViewer(app: App, session: Session): Canvas {
  mountOwnViews(app);
  mountStage(app);
  const graph = mountGraph(app);
  mountTree(app);
  mountSteps(app, graph);
  mountBags(app);
  mountAnswer(app, session);
  mountSearch(app, session);
  mountCliques(app);
  mountPresent(app);
  if (!page.embed) {
    mountPanes(app);
    mountExport(app);
  }
  return graph;
}
