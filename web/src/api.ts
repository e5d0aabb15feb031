import type { Fault, SocketMessage, Source } from "./protocol";

/** What the server said about this page: templates.Page. */
export const page = {
  base: document.body.dataset.base ?? "",
  id: document.body.dataset.id ?? "",
  embed: document.body.dataset.embed !== undefined,
};

/** The absolute URL of a route, under the server's path prefix. */
export const route = (path: string): URL => new URL(page.base + path, location.origin);

/** Fetches JSON from a route. A failure is an Error whose message is fit to show. */
export async function request<T>(path: string, init?: RequestInit): Promise<T> {
  const response = await fetch(route(path), init).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  const body = await response.json().catch(() => null);
  if (response.ok && body !== null) return body as T;
  const fault: Fault | undefined = body?.error;
  throw new Error(fault ? describeFault(fault) : `The server answered with status ${response.status}.`);
}

export function describeFault({ line, column, message }: Fault): string {
  if (!line) return message;
  return column ? `Line ${line}, column ${column}: ${message}` : `Line ${line}: ${message}`;
}

export const storeInstance = ({ filename, text }: Source) =>
  request<{ id: string }>(`/api/instances?filename=${encodeURIComponent(filename)}`, { method: "POST", body: text });

export const fetchSource = (id: string) => request<Source>(`/api/instances/${encodeURIComponent(id)}/source`);

/** Streams a solve. `dropped` is called if the socket closes early. The function returned stops the solve. */
export function streamSolve(
  { filename, text }: Source,
  receive: (message: SocketMessage) => void,
  dropped: (code: number) => void,
  query: Record<string, string | number> = {},
): () => void {
  const url = route("/ws/solve");
  url.protocol = url.protocol.replace("http", "ws");
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
  const socket = new WebSocket(url);
  const stop = () => {
    socket.onmessage = socket.onclose = null;
    // Closing a socket that is still connecting logs a warning.
    if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
    else socket.close();
  };
  socket.onopen = () => socket.send(JSON.stringify({ filename, text }));
  socket.onclose = ({ code }) => dropped(code);
  socket.onmessage = ({ data }) => {
    const message: SocketMessage = JSON.parse(data);
    const last = message.type === "batch" ? message.events.at(-1) : message;
    if (last?.type === "result" || last?.type === "error") stop();
    receive(message);
  };
  return stop;
}
