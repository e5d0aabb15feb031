import { byId, type Child, fill } from "../lib/dom";

/** Shows a line above the workbench, in place of the one before. No children hide it. */
export function notify(children: Child[], kind: "note" | "error" = "note"): void {
  const notice = byId("link-notice");
  notice.hidden = children.length === 0;
  notice.dataset.kind = kind;
  fill(byId("link-notice-text"), children);
  byId("link-notice-close").onclick = () => notify([]);
}
