// A self-contained link carries JSON, gzipped and in base64url. The checksum of gzip tells a damaged link.
import { readWork, type Work } from "./state";

/** Longer addresses are cut by mail and chat programs. */
const LONGEST_PACKED = 8000;
const LARGEST_UNPACKED = 2 ** 20;

/** Returns null if the work is too large for a link. */
export async function pack(work: Work): Promise<string | null> {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > LARGEST_UNPACKED) return null;
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  if ((bytes.byteLength * 4) / 3 > LONGEST_PACKED) return null;
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(packed: string): Promise<Work> {
  let value: unknown;
  try {
    value = JSON.parse(await inflate(packed));
  } catch (error) {
    throw error instanceof RangeError
      ? error
      : new Error("It is damaged or cut short. Check that it was copied whole.");
  }
  return readWork(value);
}

async function inflate(packed: string): Promise<string> {
  const tooLarge = new RangeError("It holds more than the 1 MiB that a self-contained link may.");
  if (packed.length > 8 * LONGEST_PACKED) throw tooLarge;
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > LARGEST_UNPACKED) {
      await reader.cancel();
      throw tooLarge;
    }
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}
