import { type Figure, readFigure } from "./figure";
import { toPNG, toSVG } from "./image";
import { sizeWarning } from "./tex";
import { toTikZ } from "./tikz";

const WRITERS: Record<string, (figure: Figure) => string | Promise<Blob>> = { svg: toSVG, png: toPNG, tex: toTikZ };
const TYPES: Record<string, string> = { svg: "image/svg+xml", png: "image/png", tex: "application/x-tex" };

/** The figure on the stage as a file with this extension. */
export async function writeFigure(extension: string, warn: (sentence: string) => void): Promise<Blob> {
  const write = WRITERS[extension];
  if (!write) throw new Error(`There is no format ${extension}.`);
  const content = await write(readFigure());
  const warning = extension === "tex" && typeof content === "string" ? sizeWarning(content) : "";
  warn(warning);
  return new Blob([warning && `% ${warning}\n`, content], { type: TYPES[extension] });
}
