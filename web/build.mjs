// Bundles src/ into ../static/dist, or into the folder given as the first argument.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { build } from "esbuild";

const outdir = resolve(import.meta.dirname, process.argv[2] ?? "../static/dist");
const { outputFiles } = await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: {
    app: "src/main.ts",
    exercise: "src/exercise/main.ts",
    teacher: "src/teacher/main.ts",
    learn: "src/learn/main.ts",
    theme: "src/theme.ts",
    icon: "src/icon.svg",
  },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  minify: true,
  chunkNames: "[name]-[hash]",
  loader: { ".svg": "copy", ".qop": "text" },
  write: false,
});

// Write first and prune after, so that a failed build or a Go build beside it never finds no bundle.
mkdirSync(outdir, { recursive: true });
for (const file of outputFiles) writeFileSync(file.path, file.contents);
const written = new Set(outputFiles.map((file) => basename(file.path)));
for (const name of readdirSync(outdir)) {
  if (!written.has(name) && /\.(js|css|svg)$/.test(name)) rmSync(join(outdir, name), { force: true });
}
