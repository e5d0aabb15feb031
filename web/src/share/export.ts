import { saveFile } from "../lib/files";
import { type Figure, readFigure } from "./figure";
import { toPNG, toSVG } from "./image";
import { toTikZ } from "./tikz";

const WRITERS: Record<string, (figure: Figure) => Blob | Promise<Blob>> = {
  svg: (figure) => new Blob([toSVG(figure)], { type: "image/svg+xml" }),
  png: toPNG,
  tex: (figure) => new Blob([toTikZ(figure)], { type: "application/x-tex" }),
};

/** Downloads the figure on the stage as STEM.EXTENSION, and returns that name. */
export async function exportFigure(stem: string, extension: string): Promise<string> {
  const write = WRITERS[extension];
  if (!write) throw new Error(`There is no format ${extension}.`);
  return saveFile(`${stem}.${extension}`, await write(readFigure()));
}
