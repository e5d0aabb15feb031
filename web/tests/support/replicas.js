// usage: node replicas.js PROGRAM POSTGRES_URL
// Plays the classroom test on two replicas behind a round-robin proxy. The reply to the first join is
// lost, and midway the replica that feeds the teacher's board is killed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { listening } from "./server.js";

const KILL_AFTER_ANSWERS = 5;
const [program, database] = process.argv.slice(2);

const replicas = [0, 1].map(() => ({
  process: spawn(program, ["serve", "--addr", "127.0.0.1:0", "--database", database]),
  answers: 0,
  boards: 0,
}));
process.on("exit", () => {
  for (const replica of replicas) replica.process.kill();
});
await Promise.all(
  replicas.map(async (replica) => {
    replica.port = new URL(await listening(replica.process)).port;
  }),
);

// Each address has a turn of its own, so that every kind of request meets both replicas.
const turns = new Map();
function next(path) {
  turns.set(path, (turns.get(path) ?? 0) + 1);
  const alive = replicas.filter((replica) => !replica.process.killed);
  return alive[turns.get(path) % alive.length];
}

async function forward({ method, url, headers }, body) {
  const replica = next(url);
  const sent = request({ host: "127.0.0.1", port: replica.port, method, path: url, headers, agent: false });
  const [reply] = await once(sent.end(body), "response");
  return { replica, reply, data: await buffer(reply) };
}

let [joins, answers] = [0, 0];
const proxy = createServer(async (incoming, response) => {
  try {
    const send = forward.bind(null, incoming, await buffer(incoming));
    if (incoming.url.endsWith("/class/join") && joins++ === 0) await send();
    const { replica, reply, data } = await send().catch(send);
    response.writeHead(reply.statusCode, reply.headers).end(data);
    if (!incoming.url.endsWith("/answer")) return;
    replica.answers++;
    if (++answers === KILL_AFTER_ANSWERS) replicas.find(({ boards }) => boards > 0).process.kill("SIGKILL");
  } catch {
    response.destroy();
  }
});

proxy.on("upgrade", ({ method, url, headers }, client, head) => {
  const replica = next(url);
  if (url.endsWith("/ws/class")) replica.boards++;
  const upstream = connect(replica.port, "127.0.0.1");
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  upstream.write(`${method} ${url} HTTP/1.1\r\n${lines.join("")}\r\n`);
  upstream.write(head);
  client.on("error", () => upstream.destroy()).pipe(upstream);
  upstream.on("error", () => client.destroy()).pipe(client);
});
await once(proxy.listen(0, "127.0.0.1"), "listening");

const lesson = spawn("npx", ["playwright", "test", "tests/classroom.spec.js"], {
  cwd: join(import.meta.dirname, "../.."),
  env: { ...process.env, BROWSER_TEST_URL: `http://127.0.0.1:${proxy.address().port}` },
  stdio: "inherit",
});
const [code] = await once(lesson, "exit");
console.table(replicas.map(({ answers, boards, process }) => ({ answers, boards, killed: process.killed })));
assert.equal(code, 0, "The lesson failed.");
assert.equal(replicas.filter((replica) => replica.process.killed).length, 1, "No replica was killed.");
assert.ok(
  replicas.every(({ answers, boards }) => answers > 0 && boards > 0),
  "A replica took no part.",
);
process.exit();
