// Bundles src/ into ../static/dist, or into the folder given as the first argument.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { build } from "esbuild";

const outdir = resolve(import.meta.dirname, process.argv[2] ?? "../static/dist");
const options = {
  absWorkingDir: import.meta.dirname,
  outdir,
  bundle: true,
  target: "es2022",
  minify: true,
  loader: { ".svg": "copy", ".qop": "text" },
  write: false,
};
const entryPoints = {
  app: "src/main.ts",
  exercise: "src/exercise/main.ts",
  teacher: "src/teacher/main.ts",
  learn: "src/learn/main.ts",
  examples: "src/learn/examples-page.ts",
  theme: "src/theme.ts",
  icon: "src/icon.svg",
};
const builds = await Promise.all([
  build({ ...options, entryPoints, splitting: true, format: "esm", chunkNames: "[name]-[hash]" }),
  // The page to keep is one file, so its script has no chunks.
  build({ ...options, entryPoints: { kept: "src/kept/main.ts" }, format: "iife" }),
]);
const outputFiles = builds.flatMap((each) => each.outputFiles);

// Write first and prune after, so that a failed build or a Go build beside it never finds no bundle.
mkdirSync(outdir, { recursive: true });
for (const file of outputFiles) writeFileSync(file.path, file.contents);
const written = new Set(outputFiles.map((file) => basename(file.path)));
for (const name of readdirSync(outdir)) {
  if (!written.has(name) && /\.(js|css|svg)$/.test(name)) rmSync(join(outdir, name), { force: true });
}
