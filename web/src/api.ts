import type { Drawn, Fault, Format, SocketMessage, Source } from "./protocol";

/** What the server said about this page: templates.Page. */
export const page = {
  origin: document.body.dataset.origin || location.origin,
  base: document.body.dataset.base ?? "",
  id: document.body.dataset.id ?? "",
  embed: document.body.dataset.embed !== undefined,
  /** The page to keep, which has no server. */
  kept: document.body.dataset.kept !== undefined,
};

/** The absolute URL of a route, under the server's path prefix. */
export const route = (path: string): URL => new URL(page.base + path, location.origin);

/** A route as others reach it, for a link or a QR code that leaves this page. */
export const publicRoute = (path: string): URL => new URL(page.base + path, page.origin);

const RATE_RETRIES = 2;
const LONGEST_WAIT_S = 5;
const PAUSES_MS = [1000, 2000, 4000];

/** Fetches a route, and waits out a brief rate limit. A request refused in that way was not carried out. */
async function fetchRoute(path: string, init?: RequestInit): Promise<Response> {
  for (let retries = 0; ; retries++) {
    const response = await fetch(route(path), init);
    const wait = Number(response.headers.get("Retry-After") ?? Infinity);
    if (response.status !== 429 || retries === RATE_RETRIES || !(wait <= LONGEST_WAIT_S)) return response;
    const fault: Fault | undefined = (
      await response
        .clone()
        .json()
        .catch(() => null)
    )?.error;
    if (fault?.code !== "rate_limited") return response;
    // The jitter keeps a hall from coming back all at once.
    await new Promise((resolve) => setTimeout(resolve, 1000 * (wait + Math.random() / 2)));
  }
}

/** The server read the request and said no, so asking again is of no use. */
export class Refusal extends Error {
  readonly code: string;
  constructor(
    readonly fault: Fault,
    readonly status: number,
  ) {
    super(describeFault(fault));
    this.code = fault.code ?? "";
  }
}

export interface Call extends RequestInit {
  /** A body to send as JSON, by POST unless `method` says otherwise. */
  json?: unknown;
  /** A bearer token. */
  secret?: string;
  /** Milliseconds after which the server counts as unreachable. */
  patience?: number;
}

/** Fetches a route. A failure's message is fit to show. Any but a Refusal leaves open whether the request arrived. */
export async function send(path: string, { json, secret, patience, ...init }: Call = {}): Promise<Response> {
  if (page.kept) throw new Error("This page has no server to ask.");
  const headers = new Headers(init.headers);
  if (json !== undefined) headers.set("Content-Type", "application/json");
  if (secret) headers.set("Authorization", `Bearer ${encodeURIComponent(secret)}`);
  const response = await fetchRoute(path, {
    ...(json !== undefined && { method: "POST", body: JSON.stringify(json) }),
    ...(patience && { signal: AbortSignal.timeout(patience) }),
    ...init,
    headers,
  }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  if (response.ok) return response;
  const fault: Fault | undefined = (await response.json().catch(() => null))?.error;
  if (!fault) throw new Error(`The server answered with status ${response.status}.`);
  if (fault.code === "rate_limited" || response.status >= 500) throw new Error(describeFault(fault));
  throw new Refusal(fault, response.status);
}

export async function request<T>(path: string, init?: Call): Promise<T> {
  return (await send(path, init)).json().catch(() => {
    throw new Error("The server's answer broke off.");
  });
}

/** Repeats a request that is safe to repeat, until it is answered or the pauses run out. */
export async function persist<T>(ask: () => Promise<T>, retrying: () => void): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await ask();
    } catch (error) {
      if (error instanceof Refusal) throw error;
      retrying();
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  return ask();
}

/** Asks once, and again only after a failure. */
export function once<T>(ask: () => Promise<T>): () => Promise<T> {
  let answer: Promise<T> | undefined;
  return () => {
    answer ??= ask().catch((error) => {
      answer = undefined;
      throw error;
    });
    return answer;
  };
}

/** A source without the fields that a document or a piece of work adds to it. */
export const sourceOf = ({ filename, text, problem, maximize }: Source): Source => ({
  filename,
  text,
  problem,
  maximize,
});

/** The arguments of `send` or `request` for a route that takes a file. */
export function asUpload(path: string, source: Source, more: Record<string, string> = {}): [string, RequestInit] {
  const query = new URLSearchParams({ filename: source.filename, ...more });
  if (source.problem) query.set("problem", source.problem);
  if (source.maximize) query.set("maximize", "true");
  return [`${path}?${query}`, { method: "POST", body: source.text }];
}

export const convert = (source: Source, to: string) => send(...asUpload("/api/convert", source, { to }));

export const fetchFormats = once(async () => (await request<{ formats: Format[] }>("/api/formats")).formats);

export function describeFault({ line, column, message }: Fault): string {
  if (!line) return message;
  return column ? `Line ${line}, column ${column}: ${message}` : `Line ${line}: ${message}`;
}

export const storeInstance = (source: Source) => request<{ id: string }>(...asUpload("/api/instances", source));

export const fetchSource = (id: string) => request<Source>(`/api/instances/${encodeURIComponent(id)}/source`);

/** A solve under way. */
export interface Solving {
  /** Abandons it. */
  close(): void;
  /** Asks for the best answer so far; false if there is no connection to ask over. */
  finish(): boolean;
}

/** Streams a solve. `dropped` is called if the socket closes early. */
export function streamSolve(
  source: Source,
  receive: (message: SocketMessage) => void,
  dropped: (code: number) => void,
  query: Record<string, string | number> = {},
): Solving {
  const url = route("/ws/solve?describe=1");
  url.protocol = url.protocol.replace("http", "ws");
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
  const socket = new WebSocket(url);
  const close = () => {
    socket.onmessage = socket.onclose = null;
    // Closing a socket that is still connecting logs a warning.
    if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
    else socket.close();
  };
  socket.onopen = () => socket.send(JSON.stringify(sourceOf(source)));
  socket.onclose = ({ code }) => dropped(code);
  let drawn: Drawn = {};
  socket.onmessage = ({ data }) => {
    const message: SocketMessage = JSON.parse(data);
    const first = message.type === "batch" ? message.events[0] : message;
    if (first?.type === "read") drawn = { terms: first.terms, posed: first.posed, objective: first.objective };
    else if (first?.type === "structure") Object.assign(first.structure, drawn);
    const last = message.type === "batch" ? message.events.at(-1) : message;
    if (last?.type === "result" || last?.type === "error") close();
    receive(message);
  };
  const finish = () => {
    const open = socket.readyState === WebSocket.OPEN;
    if (open) socket.send(JSON.stringify({ type: "stop" }));
    return open;
  };
  return { close, finish };
}
