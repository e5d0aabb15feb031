import { fetchRoute } from "../api";

/** Longer than the server's default limit on grading. */
const PATIENCE_MS = 25_000;
const PAUSES_MS = [1000, 2000, 4000];

/** The server read the request and said no, so asking again is of no use. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** A GET, or a POST if there is a body. Any failure but a Refusal leaves open whether the request arrived. */
export async function call<T>(path: string, body?: unknown, secret?: string): Promise<T> {
  const unreachable = (): never => {
    throw new Error("The server cannot be reached.");
  };
  const response = await fetchRoute(path, {
    method: body === undefined ? "GET" : "POST",
    body: JSON.stringify(body),
    headers: { "Content-Type": "application/json", ...(secret && { Authorization: `Bearer ${secret}` }) },
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(unreachable);
  if (response.ok) return response.json().catch(unreachable);
  const fault = (await response.json().catch(() => null))?.error;
  if (fault && fault.code !== "rate_limited" && response.status < 500) throw new Refusal(fault.code, fault.message);
  throw new Error(fault?.message ?? `The server answered with status ${response.status}.`);
}

/** 128 random bits, by which the server knows a request that it has seen before. */
export const freshKey = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16).padStart(8, "0")).join("");

/** Repeats a request that is safe to repeat, until it is answered or the pauses run out. */
export async function persist<T>(request: () => Promise<T>, retrying: () => void): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await request();
    } catch (error) {
      if (error instanceof Refusal) throw error;
      retrying();
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  return request();
}
