// Takes the answer's certificate into Export and into the kept page, and finds it again there.
import { page } from "../api";
import type { Proof } from "../protocol";
import { addExport } from "../share/exports";
import type { App } from "../state/app";
import { type Readable, signal } from "../state/store";
import { followProof, type ProofState } from "../views/proof-state";
import { keepWithPage, keptData } from "./data";

const proofOf = (state: ProofState): Proof | undefined => (state.phase === "answered" ? state.proof : undefined);

/** The proof, once a check that is under way has ended. */
function awaitProof(state: Readable<ProofState>): Promise<Proof | undefined> {
  return new Promise((resolve) => {
    const stop = state.subscribe(look);
    function look(): void {
      if (state.get().phase === "checking") return;
      stop();
      resolve(proofOf(state.get()));
    }
    look();
  });
}

/** As `followProof`, but a kept page has only the proof that it was written with. */
export function keptProof(app: App): ReturnType<typeof followProof> {
  const followed = page.kept
    ? { state: signal<ProofState>({ phase: "absent" }), ask: async () => {}, cancel() {} }
    : followProof(app);
  const { state } = followed;
  const proof = keepWithPage("proof", () => awaitProof(state));
  if (proof && keptData) state.set({ phase: "answered", proof, source: keptData.work });
  addExport({
    group: "Solution",
    id: "export-certificate",
    title: "Certificate",
    ending: ".certificate.json",
    ready: () => !page.kept || Boolean(proof?.certificate),
    async make() {
      if (["offered", "failed"].includes(state.get().phase)) void followed.ask();
      const made = await awaitProof(state);
      const now = state.get();
      const cause = now.phase === "failed" ? now.message : made?.notes[0];
      if (!made?.certificate) throw new Error(cause ?? "There is no answer to certify.");
      return new Blob([JSON.stringify(made.certificate)], { type: "application/json" });
    },
  });
  return followed;
}
