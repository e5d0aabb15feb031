import { request, send } from "../api";

/** Longer than the server's default limit on grading. */
const PATIENCE_MS = 25_000;

/** A GET, or a POST if there is a body. */
export const call = <T>(path: string, json?: unknown, secret?: string) =>
  request<T>(path, { json, secret, patience: PATIENCE_MS });

/** A QR code as the source of an image. The address is posted, which keeps codes and secrets out of logs. */
export async function fetchQR(url: string): Promise<string> {
  return `data:image/svg+xml,${encodeURIComponent(await (await send("/api/class/qr", { json: { url } })).text())}`;
}
