import { download } from "../../lib/sources/download.ts";
import { downloadFrench, loadFrench } from "../../lib/study/data/french_data.ts";
import { assert, assertRefused, filesUnder, scratch } from "../helpers.ts";
import { ARCHIVES } from "./french_files.ts";

/** A server on loopback; `answer` gets the file's name and the number of requests so far. */
function library(answer) {
  const asked = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const name = new URL(request.url).pathname.slice(1);
    return answer(name, asked.push(name), request);
  });
  const url = `http://127.0.0.1:${server.addr.port}/`;
  return { url, asked, [Symbol.asyncDispose]: () => server.shutdown() };
}

Deno.test("a download retries, and fetches only the files that are missing", async () => {
  using folder = scratch();
  const [[first, bytes]] = ARCHIVES;
  folder.write(first, bytes);
  await using server = library((name, count) =>
    count === 1 ? new Response("busy", { status: 503 }) : new Response(ARCHIVES.get(name))
  );
  await downloadFrench(folder.folder, server.url);
  assert.deepEqual([server.asked.length, server.asked.includes(first)], [3, false]);
  assert.equal(loadFrench(folder.folder).portfolios.length, 16);
});

const FAULTS = {
  "HTML page": () => new Response("<html><body>Moved</body></html>"),
  "cut-off": (name) => new Response(ARCHIVES.get(name).slice(0, 5000)),
  "HTTP 404": () => new Response("", { status: 404 }),
};
for (const [fault, answer] of Object.entries(FAULTS)) {
  Deno.test(`a download that ends in "${fault}" is named, and nothing is kept`, async () => {
    using folder = scratch();
    await using server = library(answer);
    await assertRefused(() => downloadFrench(folder.folder, server.url), new RegExp(fault));
    assert.deepEqual(filesUnder(folder.folder), []);
  });
}

Deno.test("a silent server is given up on", async () => {
  const { promise, resolve } = Promise.withResolvers();
  await using server = library(() => promise);
  const options = { validate() {}, attempts: 1, patience: 50 };
  await assertRefused(() => download(server.url, options), /no answer in 0.05 s/);
  resolve(new Response(""));
});

Deno.test("a server that wants a browser's user agent is served", async () => {
  await using server = library((_name, _count, { headers }) =>
    new Response("data", {
      status: headers.get("user-agent").startsWith("Mozilla/5.0") ? 200 : 403,
    })
  );
  assert.equal((await download(server.url, { validate() {}, attempts: 1 })).length, 4);
});

Deno.test("a server that cannot be reached is not tried again and again", async () => {
  const server = library(() => new Response(""));
  await server[Symbol.asyncDispose]();
  await assertRefused(() => download(server.url, { validate() {} }), /\/: the connection failed/);
});
