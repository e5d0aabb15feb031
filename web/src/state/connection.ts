import { type Solving, streamSolve } from "../api";
import type { SocketMessage, Source } from "../protocol";

const BACK_OFF_MS = [300, 600, 1200, 2400, 4800];
/** Errors that a new connection may not meet. */
const PASSING: unknown[] = ["unavailable", "too_slow"];
export const CLOSE_TOO_BIG = 1009;

export interface Listener {
  /** A run that had to start afresh begins with a second structure event. A resumed search repeats its progress. */
  receive(message: SocketMessage, moreInBatch?: boolean): void;
  reconnecting(): void;
  /** Every try has failed. */
  lost(code: number): void;
}

/** Streams a solve in batches, and goes on where it was if the socket drops. */
export function followSolve(source: Source, query: Record<string, number>, listener: Listener): Solving {
  let resume = {};
  let failures = 0;
  let timer = 0;
  let socket: Solving | undefined;
  let finishing = false;

  function receive(message: SocketMessage): void {
    if (message.type === "batch") {
      const last = message.events.at(-1);
      // A search starts over on a new socket, so its progress is no place to resume from.
      if (last?.type !== "progress") {
        failures = 0;
        resume = { from: (last?.seq ?? -1) + 1, digest: message.digest };
      }
      for (const event of message.events) listener.receive(event, event !== last);
    } else if (message.type === "error" && message.error.code === "cannot_resume") {
      resume = {};
      if (finishing) listener.lost(0);
      else connect();
    } else if (message.type === "error" && PASSING.includes(message.error.code) && failures === 0) dropped(0);
    else listener.receive(message);
  }

  function dropped(code: number): void {
    const pause = BACK_OFF_MS[failures++];
    if (finishing || code === CLOSE_TOO_BIG || pause === undefined) listener.lost(code);
    else {
      listener.reconnecting();
      timer = setTimeout(connect, pause);
    }
  }

  function connect(): void {
    socket = streamSolve(source, receive, dropped, { ...query, ...resume, batch: 1 });
  }

  connect();
  return {
    close() {
      clearTimeout(timer);
      socket?.close();
    },
    finish() {
      finishing = true;
      return socket?.finish() ?? false;
    },
  };
}
