import { fetchSource, page } from "../api";
import example from "../example.qop";
import { messageOf } from "../lib/format";
import type { App } from "./app";

/** Opens the instance that the page names, or else the example. */
export async function openInitialSource(app: App): Promise<void> {
  try {
    const { filename, text } = page.id ? await fetchSource(page.id) : { filename: "four-cliques.qop", text: example };
    if (!app.doc.get()) app.doc.set({ filename, text, origin: page.id ? "link" : "example" });
  } catch (error) {
    app.attempt.set({ phase: "failed", warnings: [], error: { message: messageOf(error) } });
  }
}
