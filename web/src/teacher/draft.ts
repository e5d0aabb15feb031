// The form's choices last as long as the tab, so a teacher can go to the workbench for another problem.
import type { Item } from "./api";

export interface Draft {
  title: string;
  attempts: string;
  closes: string;
  items: Item[];
}

const KEY = "cliquelab.plan";

export function readDraft(): Draft | null {
  try {
    const draft: Draft | null = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    return Array.isArray(draft?.items) ? draft : null;
  } catch {
    return null;
  }
}

export function keepDraft(draft: Draft | null): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    // The choices then last as long as the page.
  }
}
