import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import * as cv from "../../lib/notebook.ts";
import { assert } from "../helpers.ts";
import { pretendKernel } from "./kernel.ts";

const SMALL = { levels: [0.95], bases: ["hs"], methods: ["rwc"], portfolios: [] };
const settingsOf = ({ settings: [{ settings }] }) => settings;

function statusWithHost(url, host) {
  return new Promise((resolve, reject) =>
    request(url, { headers: { host }, agent: false }, (reply) => resolve(reply.resume().statusCode))
      .on("error", reject).end()
  );
}

Deno.test("the controls, and the outputs that follow them", async (test) => {
  const kernel = pretendKernel();
  const addresses = [];
  const serve = Deno.serve;
  // In Deno 2.8 it has a getter alone, and cannot be assigned.
  Object.defineProperty(Deno, "serve", {
    value(...given) {
      const server = serve(...given);
      addresses.push(server.addr.hostname);
      return server;
    },
  });
  const study = cv.newStudy();
  await using _ = { [Symbol.asyncDispose]: () => study.close() };
  const status = async (reply) => ((await reply).text(), (await reply).status);
  const atRest = async () => {
    while ((await (await kernel.ask("/state")).json()).busy) await sleep(20);
  };

  await test.step("a skipped assumptions cell is called skipped", () =>
    assert.rejects(async () => await study.show(() => ""), /skipped/));

  await test.step("the server starts only with the controls, and on loopback", async () => {
    await study.assume(SMALL);
    await study.show((results) => `h is ${settingsOf(results).bandwidth}`);
    assert.deepEqual(addresses, []);
    await study.controls();
    assert.deepEqual(addresses, ["127.0.0.1"]);
  });

  await test.step("it needs the token and its own Host", async () => {
    const url = new URL(kernel.controlsUrl());
    assert.equal(await statusWithHost(url, url.host), 200);
    assert.equal(await statusWithHost(url, `other.test:${url.port}`), 403);
    for (const search of ["", `?token=${crypto.randomUUID()}`]) {
      assert.equal(await status(fetch(`${url.origin}/state${search}`)), 403);
    }
  });

  await test.step("it takes only what the controls offer", async () => {
    const moves = [
      ["rwc.bandwidth", 1e6],
      ["rwc.bandwidth", 1.00001],
      ["rwc.bandwidth", "2"],
      ["index", "prices.csv"],
      ["bases", "./mine.ts"],
      ["level", { levels: [0.5] }],
      ["twc.decay", 0.001],
    ];
    for (const [id, value] of moves) {
      assert.equal(await status(kernel.ask("/move", { id, value })), 400, id);
    }
    const padded = { id: "rwc.bandwidth", value: 3, padding: "x".repeat(1000) };
    assert.equal(await status(kernel.ask("/move", padded)), 400);
  });

  await test.step("the last move wins, and an output and the results follow it", async () => {
    for (const value of [3, 0.5, 2.5]) {
      await status(kernel.ask("/move", { id: "rwc.bandwidth", value }));
    }
    await atRest();
    assert.equal(settingsOf(study.results).bandwidth, 2.5);
    assert.ok(kernel.texts().includes("h is 2.5"));
  });

  await test.step("the assumptions cell, run again, takes the place of the moves", async () => {
    await study.assume({ ...SMALL, settings: { rwc: { bandwidth: 0.7 } } });
    assert.ok(kernel.texts().includes("h is 0.7"));
    assert.match((await (await kernel.ask("/state")).json()).text, /bandwidth: 0.7/);
  });
});
