// The secret arrives in the fragment and moves at once into the history entry. A reload keeps it, while
// the address bar, which a projector shows and a printer puts on every page, does not.

export type Slide = "join" | "results" | "question";

export interface Place {
  secret?: string;
  /** Set while the projector view is up. */
  slide?: Slide;
  question?: number;
  solved?: boolean;
  /** Set while the plan is being edited. */
  editing?: boolean;
}

export function currentPlace(): Place {
  const secret = location.hash.slice(1).replace(/%20/g, "");
  if (secret) history.replaceState({ secret }, "", location.pathname);
  return history.state ?? {};
}

export function goTo(place: Place, how: "pushState" | "replaceState" = "pushState"): void {
  history[how](place, "", location.pathname);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Follows a link to the empty form. Its address is this page's own, so a plain visit would keep the secret. */
export function startAfresh(event: MouseEvent): void {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, "", location.pathname);
  location.reload();
}
