// What a kept page holds. server/kept.go writes the same for the command line.
import { page } from "../api";
import type { Drawn, Fault, Sign, SolveEvent } from "../protocol";
import type { Work } from "../share/state";

export interface KeptData {
  work: Work;
  signs?: Sign[];
  warnings?: Fault[];
  /** It may be in the structure already. */
  drawn?: Drawn;
  /** From the structure to the result. */
  events: SolveEvent[];
  /** What views have added, by name. */
  extras: Record<string, unknown>;
}

export const keptData: KeptData | undefined = page.kept
  ? JSON.parse(document.querySelector("#kept-data")?.textContent ?? "")
  : undefined;

const getters = new Map<string, () => unknown>();

/** On the workbench, names a JSON value that goes into a kept page. In a kept page, returns that value. */
export function keepWithPage<T>(name: string, get: () => T | undefined | Promise<T | undefined>): T | undefined {
  getters.set(name, get);
  return keptData?.extras[name] as T | undefined;
}

export async function gatherExtras(): Promise<KeptData["extras"]> {
  return Object.fromEntries(await Promise.all([...getters].map(async ([name, get]) => [name, await get()])));
}
