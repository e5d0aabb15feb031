import { saveFile } from "../lib/files";
import { type Figure, readFigure } from "./figure";
import { toPNG, toSVG } from "./image";
import { sizeWarning } from "./tex";
import { toTikZ } from "./tikz";

const WRITERS: Record<string, (figure: Figure) => string | Promise<Blob>> = { svg: toSVG, png: toPNG, tex: toTikZ };
const TYPES: Record<string, string> = { svg: "image/svg+xml", png: "image/png", tex: "application/x-tex" };

/** Downloads the figure on the stage as STEM.EXTENSION, and returns what to tell the user. */
export async function exportFigure(stem: string, extension: string): Promise<string> {
  const write = WRITERS[extension];
  if (!write) throw new Error(`There is no format ${extension}.`);
  const content = await write(readFigure());
  const warning = extension === "tex" && typeof content === "string" ? sizeWarning(content) : "";
  const file = new Blob([warning && `% ${warning}\n`, content], { type: TYPES[extension] });
  return `Exported ${saveFile(`${stem}.${extension}`, file)}. ${warning}`.trim();
}
