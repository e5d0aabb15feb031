// Asks the server for the certificate of the answer shown, and forgets it as soon as the text changes.
import { asUpload, request } from "../api";
import { messageOf } from "../lib/format";
import type { Proof, Result, Source } from "../protocol";
import type { App } from "../state/app";
import { derived, signal } from "../state/store";

/** How long an answer must stand before its proof is asked for, so that a moving slider asks for none. */
const SETTLE_MS = 500;
/** Beyond any of these a proof waits for a click. */
const SMALL = { cliques: 100, cliqueNodes: 20, seconds: 1 };

export type ProofState =
  | { phase: "absent" | "offered" | "checking" }
  | { phase: "failed"; message: string }
  | { phase: "answered"; proof: Proof; source: Source };

function isSmall({ cliques, timing, stopped }: Result): boolean {
  const all = cliques ?? [];
  const few = all.length <= SMALL.cliques && all.every(({ nodes }) => nodes.length <= SMALL.cliqueNodes);
  return few && !stopped && timing.seconds <= SMALL.seconds;
}

export function followProof(app: App) {
  const state = signal<ProofState>({ phase: "absent" });
  /** The result of the very text in the editor, or "earlier" while that of another text is shown. */
  const settled = derived([app.doc, app.run, app.attempt], (doc, run, { phase }) => {
    const last = run?.events.at(-1);
    if (phase !== "done" || last?.type !== "result") return null;
    return run?.source === doc ? last.result : "earlier";
  });
  let subject: ReturnType<typeof settled.get> = null;
  let timer = 0;
  let asking = new AbortController();

  function cancel(next: ProofState): void {
    clearTimeout(timer);
    asking.abort();
    state.set(next);
  }

  async function ask(): Promise<void> {
    const source = app.doc.get();
    if (!source || !subject || subject === "earlier") return;
    cancel({ phase: "checking" });
    asking = new AbortController();
    const { signal } = asking;
    // The server solves again. A run that was cut short gets as long as it had, and any other gets ample time.
    const { stopped, timing } = subject;
    const seconds = stopped ? Math.max(1, timing.seconds) : app.attempt.get().limits?.now;
    const [path, init] = asUpload("/api/certificate", source, seconds ? { time_limit: String(seconds) } : {});
    const next = await request<Proof>(path, { ...init, signal }).then(
      (proof): ProofState => ({ phase: "answered", proof, source }),
      (error): ProofState => ({ phase: "failed", message: messageOf(error) }),
    );
    if (!signal.aborted) state.set(next);
  }

  settled.subscribe(() => {
    if (settled.get() === subject) return;
    subject = settled.get();
    if (!subject) return cancel({ phase: "absent" });
    const small = subject === "earlier" ? state.get().phase !== "offered" : isSmall(subject);
    cancel({ phase: small ? "checking" : "offered" });
    if (small && subject !== "earlier") timer = setTimeout(ask, SETTLE_MS);
  });
  return { state, ask, cancel: () => cancel({ phase: "offered" }) };
}
