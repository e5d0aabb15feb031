import { byId, setText } from "../lib/dom";
import type { App } from "../state/app";
import { watch } from "../state/store";
import { mountCard } from "../steps/card";
import { mountPattern } from "../steps/pattern";
import { mountPlayer } from "../steps/player";
import { sentence, withConstant } from "../steps/sentence";
import { createTransport } from "../steps/transport";
import { mountTravel } from "../steps/travel";
import { typeset } from "../steps/wording";
import type { Canvas } from "./canvas";
import { presenting } from "./present";
import { captions } from "./stage";

/** Keeps a short clique name, such as {b, p, q}, on one line. */
const unbroken = (text: string) => text.replace(/\{[^}]{1,24}\}/g, (name) => name.replaceAll(" ", "\u00a0"));

/** The player, and all that tells the current step. */
export function mountSteps(app: App, graph: Canvas): void {
  const transport = createTransport(app);
  mountPlayer(app, transport);
  mountPattern(app);
  mountTravel(app, transport, graph.world);
  mountCard(app, transport.position);

  watch(
    [app.stale, app.attempt, transport.position, app.selection, app.view, captions, presenting],
    (stale, { phase }, position, selection, view, own, onSlide) => {
      const behind = stale && (phase === "failed" || phase === "stopped");
      const caption = byId("caption");
      byId("stage").classList.toggle("is-stale", behind);
      byId("stage").dataset.step = position.step?.event.type ?? "";
      caption.ariaLive = position.stepping && !transport.playing.get() ? "polite" : "off";
      // A talk ends on why the values agree or differ, where the desk has a hint on what to press.
      const { result } = app.progress.get();
      const closing =
        onSlide && selection === null && result && withConstant(app, typeset(result.reason, app.structure.get()));
      const text = (!position.stepping && (own[view] || closing)) || sentence(app, position, selection);
      setText(caption, behind ? "This figure belongs to an earlier text." : unbroken(text));
    },
  );
}
