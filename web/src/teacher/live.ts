import { Refusal, route } from "../api";
import { type Board, fetchBoard } from "./api";

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 8000;

export type Ending = "deleted" | "unknown";

type Message = { type: "board"; board: Board } | { type: "deleted" } | { type: "error"; error: { code: string } };

export interface Listener {
  board(board: Board): void;
  connected(live: boolean): void;
  ended(why: Ending): void;
}

/**
 * Follows an assignment's board until the returned function is called. It never gives up on the socket, and
 * fetches the board between tries, so the page also works where a proxy refuses sockets.
 */
export function followBoard(secret: string, listener: Listener): () => void {
  const following = new AbortController();
  const { signal } = following;
  let socket: WebSocket | undefined;
  let live = false;
  let pause = FIRST_PAUSE_MS;
  let retry = 0;

  function hangUp(): void {
    clearTimeout(retry);
    live = false;
    const old = socket;
    if (!old) return;
    old.onopen = old.onmessage = old.onclose = null;
    // Closing a socket that is still connecting logs a warning.
    if (old.readyState === WebSocket.CONNECTING) old.onopen = () => old.close();
    else old.close();
  }

  function stop(): void {
    following.abort();
    hangUp();
  }

  function end(why: Ending): void {
    stop();
    listener.ended(why);
  }

  function receive(message: Message): void {
    if (message.type === "board") {
      [live, pause] = [true, FIRST_PAUSE_MS];
      listener.connected(true);
      listener.board(message.board);
    } else if (message.type === "deleted") end("deleted");
    else if (message.error.code === "unauthorized") end("unknown");
  }

  async function poll(): Promise<void> {
    try {
      const board = await fetchBoard(secret, signal);
      if (!live && !signal.aborted) listener.board(board);
    } catch (error) {
      // Any other failure needs no word: the page already says that it is reconnecting.
      if (error instanceof Refusal && error.status === 401) end("unknown");
    }
  }

  function dropped(): void {
    hangUp();
    listener.connected(false);
    retry = setTimeout(connect, pause);
    pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
    void poll();
  }

  function connect(): void {
    hangUp();
    const url = route("/ws/class");
    url.protocol = url.protocol.replace("http", "ws");
    const opened = new WebSocket(url);
    opened.onopen = () => opened.send(JSON.stringify({ secret }));
    opened.onmessage = ({ data }) => receive(JSON.parse(data));
    opened.onclose = dropped;
    socket = opened;
  }

  // After a sleep or a change of network, a socket can be dead without having closed.
  addEventListener("offline", dropped, { signal });
  addEventListener("online", connect, { signal });
  document.addEventListener("visibilitychange", () => document.hidden || connect(), { signal });
  connect();
  return stop;
}
