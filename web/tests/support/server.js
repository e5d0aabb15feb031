// Builds the real program and serves it on a free loopback port, with a database of its own.
// BROWSER_TEST_DATABASE names another database. If BROWSER_TEST_URL is set, the tests use the server there instead.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";

export function listening(server) {
  let output = "";
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      const url = /listening on (http\S+)\s/.exec(output)?.[1];
      if (url) resolve(url);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("error", reject);
    server.on("exit", () => reject(new Error(`The server stopped before it listened:\n${output}`)));
  });
}

export default async function serve() {
  if (process.env.BROWSER_TEST_URL) return;
  const folder = join(process.env.BROWSER_TEST_FOLDER, "server");
  const program = join(folder, "cliquelab");
  mkdirSync(folder);
  const root = join(import.meta.dirname, "../../..");
  execFileSync("go", ["build", "-o", program, "./cmd/cliquelab"], { cwd: root, stdio: "inherit" });
  const server = spawn(program, [
    "serve",
    "--addr",
    "127.0.0.1:0",
    "--database",
    process.env.BROWSER_TEST_DATABASE ?? join(folder, "test.db"),
  ]);
  const exited = once(server, "exit");
  process.env.BROWSER_TEST_URL = await listening(server);
  return async () => {
    server.kill();
    await exited;
    rmSync(folder, { recursive: true });
  };
}
