// The addresses that carry work: /i/ID?s=STATE, the same with #at=VIEWPOINT, and /#z=PACKED.
import { fetchSource, page, publicRoute, request, route, sourceOf, storeInstance } from "../api";
import { messageOf } from "../lib/format";
import { pack, unpack } from "./pack";
import { type LinkState, readState, VERSION, type Work } from "./state";

const fragment = () => new URLSearchParams(location.hash.slice(1));

export const hasPacked = () => fragment().has("z");
export const hasLink = () => Boolean(page.id) || hasPacked();

/** The part of the address that decides what the page opens. */
export const linkKey = () => [location.pathname, location.search, fragment().get("z"), fragment().get("at")].join();

export type StoredLinks = Record<"link" | "embed" | "exercise", string>;

/** Stores the work, and returns the addresses of its workbench, its embed, and the form that sets it for a class. */
export async function storeLinks(work: Work): Promise<StoredLinks> {
  const instance = await storeInstance(work);
  const state = await request<{ id: string }>("/api/states", { json: work.state });
  const tail = `${instance.id}?s=${state.id}`;
  const exercise = route(`/teach?instance=${instance.id}`).href;
  return { link: publicRoute(`/i/${tail}`).href, embed: publicRoute(`/embed/${tail}`).href, exercise };
}

export async function portableLink(work: Work): Promise<string | null> {
  const packed = await pack(work);
  return packed && `${publicRoute("/").href}#z=${packed}`;
}

/** The workbench on this page's instance and drawing, from another viewpoint. It stores nothing. */
export const viewpointLink = (viewpoint: LinkState) =>
  `${route(`/i/${page.id}`).href}${location.search}#at=${encodeURIComponent(JSON.stringify(viewpoint))}`;

/** Reads this page's link. If only its state is damaged, the problem still opens and `warn` is told. */
export async function readLink(warn: (message: string) => void): Promise<Work> {
  const packed = fragment().get("z");
  if (packed !== null) return unpack(packed);
  const fallback = (error: unknown): LinkState => {
    warn(`The problem is open, but the rest of the link could not be restored. ${messageOf(error)}`);
    return { version: VERSION };
  };
  const [source, state] = await Promise.all([fetchSource(page.id), linkedState().catch(fallback)]);
  return { ...sourceOf(source), state };
}

async function linkedState(): Promise<LinkState> {
  const id = new URLSearchParams(location.search).get("s");
  const stored = readState(id ? await request(`/api/states/${encodeURIComponent(id)}`) : { version: VERSION });
  const viewpoint = fragment().get("at");
  if (viewpoint === null) return stored;
  try {
    return { ...readState(JSON.parse(viewpoint)), pinned: stored.pinned };
  } catch (error) {
    throw error instanceof SyntaxError ? new Error("It is damaged or cut short.") : error;
  }
}
