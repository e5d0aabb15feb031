import type { Source } from "../protocol";

const LARGEST_MB = 64;

/** Reads a text file in UTF-8, UTF-16 with a byte order mark, or Windows-1252. */
export async function readSource(file: File): Promise<Source> {
  if (file.size > LARGEST_MB * 2 ** 20) throw new Error(`${file.name} is larger than ${LARGEST_MB} MB.`);
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.includes("\0")) throw new Error(`${file.name} is not a text file. If it is compressed, unpack it first.`);
  return { filename: file.name, text };
}

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
