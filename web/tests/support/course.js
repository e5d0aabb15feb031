// A course system in small: it serves an unpacked SCORM package under scorm-again's runtime, on an origin of its own.
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { inflateRawSync } from "node:zlib";

const RUNTIME = join(import.meta.dirname, "../../node_modules/scorm-again/dist/scorm12.min.js");
const TYPES = { ".js": "text/javascript", ".css": "text/css" };
const ENTRY = Buffer.from("PK\x01\x02", "latin1");

/** The files of a zip archive, by its central directory. */
export function unzip(zip) {
  const files = new Map();
  const directory = zip.readUInt32LE(zip.length - 6);
  for (let at = directory; at >= 0; at = zip.indexOf(ENTRY, at + 46)) {
    const [size, local] = [zip.readUInt32LE(at + 20), zip.readUInt32LE(at + 42)];
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const name = zip.toString("utf8", at + 46, at + 46 + zip.readUInt16LE(at + 28));
    files.set(name, inflateRawSync(zip.subarray(start, start + size)).toString());
  }
  return files;
}

/** `record()` is what the course has been sent: the learner's data as last committed. */
export async function startCourse(files, learner) {
  let record = { core: learner };
  const launch = /<resource [^>]*href="([^"]+)"/.exec(files.get("imsmanifest.xml"))[1];
  const player = () => `<!DOCTYPE html><html lang="en"><title>Course</title><link rel="icon" href="data:,">
    <meta name="viewport" content="width=device-width, initial-scale=1"><script src="/runtime.js"></script>
    <script>
      window.API = new Scorm12API({ logLevel: 5 });
      API.loadFromJSON(${JSON.stringify(record)});
      window.errors = [];
      API.on("LMSSetValue", (name) => API.LMSGetLastError() !== "0" && errors.push(name));
      let sending = Promise.resolve();
      API.on("LMSCommit", () => {
        const { suspend_data, core: { lesson_status, score } } = API.renderCMIToJSONObject().cmi;
        const body = JSON.stringify({ suspend_data, core: { lesson_status, score } });
        sending = sending.then(() => fetch("/commit", { method: "POST", body })).catch(() => {});
      });
    </script>
    <body style="margin:0"><iframe id="activity" src="/package/${launch}" style="width:100%;height:98vh;border:0"></iframe>`;

  const server = createServer(async (request, response) => {
    if (request.method === "POST") {
      const sent = JSON.parse(Buffer.concat(await request.toArray()));
      record = { ...sent, core: { ...sent.core, ...learner } };
    }
    const body = { "/": player(), "/runtime.js": readFileSync(RUNTIME) }[request.url];
    response.setHeader("Content-Type", TYPES[extname(request.url)] ?? "text/html; charset=utf-8");
    response.end(body ?? files.get(request.url.replace("/package/", "")) ?? "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // The application is at 127.0.0.1, so under this name the course is another site, and the frame a third party.
  const url = `http://localhost:${server.address().port}/`;
  return { url, record: () => record, close: () => server.close().closeAllConnections() };
}

/** A profile of Chromium in which third parties get no cookies and no storage. */
export async function strictBrowser(playwright, launchOptions, folder) {
  mkdirSync(join(folder, "Default"), { recursive: true });
  const preferences = { profile: { cookie_controls_mode: 1, block_third_party_cookies: true } };
  writeFileSync(join(folder, "Default/Preferences"), JSON.stringify(preferences));
  return playwright.chromium.launchPersistentContext(folder, {
    ...launchOptions,
    // Otherwise the frame would get a partition of storage in place of none.
    args: ["--disable-features=ThirdPartyStoragePartitioning"],
    viewport: { width: 390, height: 844 },
  });
}
