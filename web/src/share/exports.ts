// The entries of the Export dialog. Any view may add its own.
import { page } from "../api";

export const GROUPS = ["To keep", "Figure", "Solution", "Problem"] as const;

export interface Export {
  group: (typeof GROUPS)[number];
  title: string;
  /** What follows the problem's name in the file's name, such as "-solution.csv". */
  ending: string;
  /** The file's whole name, if it is not made from the ending. */
  name?(): string;
  /** A line under the title. */
  hint?: string;
  id?: string;
  /** It asks the server, so a kept page does not offer it. */
  online?: boolean;
  ready?(): boolean;
  /** `warn` adds a sentence to the note that the file was saved. */
  make(warn: (sentence: string) => void): Blob | Promise<Blob>;
}

export const exportEntries: Export[] = [];

export function addExport(entry: Export): void {
  if (!(entry.online && page.kept)) exportEntries.push(entry);
}
