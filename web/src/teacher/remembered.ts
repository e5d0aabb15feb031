// The teacher links that this device keeps, newest first.
import { page } from "../api";

export interface Remembered {
  secret: string;
  title: string;
  code: string;
}

const KEY = `cliquelab.teaching${page.base}`;

export function remembered(): Remembered[] {
  try {
    const list: Remembered[] = JSON.parse(localStorage.getItem(KEY) ?? "[]");
    return list.filter((each) => [each?.secret, each?.title, each?.code].every((part) => typeof part === "string"));
  } catch {
    return [];
  }
}

export const isRemembered = (secret: string) => remembered().some((each) => each.secret === secret);

const others = (secret: string) => remembered().filter((each) => each.secret !== secret);

function keep(list: Remembered[]): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(list));
  } catch {
    // Storage may be denied or full; isRemembered then says so.
  }
}

export const remember = (secret: string, { title, code }: { title: string; code: string }) =>
  keep([{ secret, title, code }, ...others(secret)]);

export const forget = (secret: string) => keep(others(secret));
