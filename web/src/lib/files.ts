import { request } from "../api";
import type { Source } from "../protocol";
import { html } from "./dom";

const LARGEST_MB = 64;
/** The editor shows only the start of a longer text. */
export const LONGEST_EDITED = 1_000_000;

export const stemOf = (filename: string) => filename.replace(/\.[^.]*$/, "") || "problem";

/** Reads plain UTF-8 here. The server unpacks and decodes the rest, as it does for the API. */
export async function readSource(file: File): Promise<Source> {
  if (file.size > LARGEST_MB * 2 ** 20) throw new Error(`${file.name} is larger than ${LARGEST_MB} MB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 0) < 8) {
    throw new Error(`${file.name} is not a text file. Unpack a zip archive first, and save a spreadsheet as CSV.`);
  }
  const text = plainText(bytes);
  if (text !== null) return { filename: file.name, text };
  const decoded = await request<Source>(`/api/text?filename=${encodeURIComponent(file.name)}`, {
    method: "POST",
    body: bytes,
  });
  return { filename: decoded.filename, text: decoded.text };
}

function plainText(bytes: Uint8Array): string | null {
  try {
    return bytes.includes(0) ? null : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** Downloads a file, and returns its name. */
export function saveFile(name: string, content: Blob): string {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return name;
}
