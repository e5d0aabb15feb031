// The program behind a proxy that gives it a sub-path, and the page under a rate limit.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { test as plain } from "@playwright/test";
import { button, test as classroom } from "./support/classroom.js";
import { answered, expect, openWorkbench, write } from "./support/page.js";
import { listening } from "./support/server.js";

const PREFIX = "/maths/lab";
const program = join(process.env.BROWSER_TEST_FOLDER, "server", "cliquelab");

/** Forwards requests and sockets under PREFIX to `target()`, and rewrites the Host as most proxies do. */
function proxyTo(target, strips) {
  const pathOf = ({ url }) => (strips ? url.slice(PREFIX.length) : url);
  const headersOf = ({ headers }) => ({ ...headers, host: target().host });
  const proxy = createServer((asked, answer) => {
    if (!asked.url.startsWith(`${PREFIX}/`)) return answer.writeHead(404).end();
    const forwarded = request(new URL(pathOf(asked), target()), { method: asked.method, headers: headersOf(asked) });
    forwarded.on("response", (reply) => reply.pipe(answer.writeHead(reply.statusCode, reply.headers)));
    asked.pipe(forwarded).on("error", () => answer.destroy());
  });
  return proxy.on("upgrade", (asked, socket) => {
    if (!asked.url.startsWith(`${PREFIX}/`)) return socket.destroy();
    const upstream = connect(target().port, target().hostname);
    const lines = Object.entries(headersOf(asked)).map(([name, value]) => `${name}: ${value}\r\n`);
    upstream.write(`GET ${pathOf(asked)} HTTP/1.1\r\n${lines.join("")}\r\n`);
    socket.on("error", () => upstream.destroy()).pipe(upstream);
    upstream.on("error", () => socket.destroy()).pipe(socket);
  });
}

const test = classroom.extend({
  strips: [false, { option: true }],
  baseURL: async ({ strips }, use, info) => {
    info.skip(!existsSync(program), "The tests run on a server that they did not build.");
    let target;
    const proxy = proxyTo(() => target, strips).listen(0, "127.0.0.1");
    await once(proxy, "listening");
    const base = `http://127.0.0.1:${proxy.address().port}${PREFIX}`;
    const database = join(program, `../${info.testId}.db`);
    const server = spawn(program, ["serve", "--addr", "127.0.0.1:0", "--base-url", base, "--database", database]);
    const exited = once(server, "exit");
    target = new URL(await listening(server));
    await use(base);
    server.kill();
    await exited;
    proxy.close().closeAllConnections();
  },
});

for (const strips of [false, true]) {
  test.describe(`behind a proxy that ${strips ? "strips" : "keeps"} the sub-path`, () => {
    test.use({ strips });

    test("a problem is solved, shared and embedded", async ({ page, at }) => {
      await page.goto(at("/"));
      await answered(page);
      await write(page, "maximize a*b\nsubject to\n  a + b = 7\n");
      await expect(page.locator("#answer")).toContainText("12.25");
      await button(page, "Share").click();
      await expect(page.locator("#share-link")).toHaveValue(new RegExp(`^${at("/i/")}\\w+\\?s=\\w+$`));
      const link = await page.locator("#share-link").inputValue();
      const code = page.locator("#share-qr-image");
      expect(new URL(await code.getAttribute("src")).searchParams.get("url")).toBe(link);
      await code.evaluate((image) => image.decode());
      for (const address of [link, link.replace("/i/", "/embed/")]) {
        await page.goto(address);
        await expect(page.locator("#answer")).toContainText("12.25");
      }
      await page.goto(at("/exercises/leaf/1"));
      await expect(page.locator("#field-eta")).toBeVisible();
    });

    test("a student joins by the link, and shows on the live board", async ({ page, at, api, phone }) => {
      const plan = { title: "Week 3", items: [{ kind: "leaf", level: 1 }] };
      const { url, assignment } = await api("POST", "/assignments", null, plan);
      await page.goto(url);
      await expect(page.locator("#desk")).toContainText(at("/join"));
      const student = await phone(assignment.joinUrl);
      await student.getByLabel("Your name").fill("Ada");
      await button(student, "Join").click();
      await expect(student.locator("#work-eyebrow")).toContainText("Ada");
      await expect(page.locator("#desk")).toContainText("1 joined");
    });
  });
}

plain("a page waits out a brief rate limit, and tells of a lasting one", async ({ page }) => {
  const message = "That was a lot of requests at once.";
  const refuse = (route) =>
    route.fulfill({ status: 429, headers: { "Retry-After": "0" }, json: { error: { code: "rate_limited", message } } });
  await openWorkbench(page);
  await page.route("**/api/states", refuse, { times: 2 });
  await button(page, "Share").click();
  await expect(page.locator("#share-link")).toHaveValue(/\/i\//);
  await openWorkbench(page);
  await page.route("**/api/states", refuse);
  await button(page, "Share").click();
  await expect(page.locator("#share-dialog")).toContainText(message);
});
