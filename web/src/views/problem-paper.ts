// The problem as on paper: typeset, with a slider for each parameter, and the way into the Sweep view.
import "../sweep/sweep.css";
import { page } from "../api";
import { keepWithPage } from "../kept/data";
import { addExport } from "../share/exports";
import { opensProblem } from "../sketch/history";
import type { App } from "../state/app";
import { watch } from "../state/store";
import type { Sweep } from "../sweep/protocol";
import { forgetRanges } from "../sweep/ranges";
import { followReading } from "../sweep/reading";
import { mountSliders } from "../sweep/sliders";
import { mountTypeset } from "../sweep/typeset";
import type { SweepView } from "../sweep/view";
import { showPane } from "./panes";
import { offerView, setCaption } from "./stage";

export function mountPaper(app: App): void {
  const readings = followReading(app);
  let view: SweepView | undefined;
  let loaded = false;
  const kept = keepWithPage<Sweep>("sweep", () => view?.settled());

  /** Names the parameter to sweep, or none, and forgets the range. */
  function choose(name?: string): void {
    const { sweep, sweepFrom: _from, sweepTo: _to, ...rest } = app.options.get();
    if (sweep !== name) app.options.set(name ? { ...rest, sweep: name } : rest);
  }
  if (!page.embed) mountTypeset(readings);
  if (!page.embed && !page.kept) {
    mountSliders(readings, (name) => {
      choose(name);
      app.view.set("sweep");
      showPane("stage");
    });
  }
  app.doc.subscribe(() => {
    if (!opensProblem(app.doc.get())) return;
    forgetRanges();
    choose();
  });

  watch([readings.current, app.attempt], (reading, { format }) => {
    if (page.kept) offerView(app, "sweep", Boolean(kept));
    else if (reading) offerView(app, "sweep", reading.parameters.length > 0);
    else if (format && format !== "qop") offerView(app, "sweep", false);
  });
  watch([app.view], (shown) => {
    if (shown !== "sweep" || (page.kept && !kept)) return;
    app.cursor.set(null);
    if (loaded) return;
    loaded = true;
    import("../sweep/view").then(
      ({ mountView }) => {
        view = mountView(app, readings, kept);
      },
      () => setCaption("sweep", "This view could not be loaded. Reload the page to try again."),
    );
  });
  addExport({
    group: "Solution",
    id: "export-sweep",
    title: "Sweep",
    ending: "-sweep.csv",
    ready: () => Boolean(kept ?? view?.ready()),
    async make() {
      const sweep = kept ?? (await view?.settled());
      if (!sweep) throw new Error("There is no sweep of this problem yet.");
      return new Blob([(await import("../sweep/words")).toCSV(sweep)], { type: "text/csv" });
    },
  });
}
