// Each way of installing, tried from an empty folder. These fetch from the npm registry.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../deno.json" with { type: "json" };
import { calibrate, validate } from "../../lib/analysis/entry.ts";
import { PROJECT_ROOT } from "../../lib/sources/files.ts";
import {
  assert,
  assertRelative,
  assertSucceeded,
  csv,
  filesUnder,
  priceRows,
  run,
  scratch,
  task,
  weekdays,
} from "../helpers.ts";
import { workbook } from "../sources/workbook.ts";

function user() {
  const folder = scratch();
  const cwd = folder.path("work");
  Deno.mkdirSync(cwd);
  folder.write("work/prices.csv", csv("Date,Close", priceRows(800)));
  folder.write(
    "work/desk.csv",
    csv("Date,PnL,VaR", weekdays(800).map((date, day) => [date, 1000 * Math.sin(day * day), 999])),
  );
  const shell = async (program, ...args) => {
    // Deno's own cache stays where it is; ours is the one that moves.
    const result = await run(program, args, {
      cwd,
      env: { XDG_CACHE_HOME: folder.path("cache"), DENO_DIR },
    });
    assertSucceeded(result);
    return result.stdout;
  };
  return { ...folder, shell };
}

const DENO_DIR = JSON.parse((await run(Deno.execPath(), ["info", "--json"])).stdout).denoDir;

/** `home` is the installed copy's own folder, which must stay as it is. */
async function assertWorks({ shell, path, read, write }, { command, home }) {
  const before = filesUnder(home);
  assert.equal(await shell(...command, "--version"), `${manifest.version}\n`);
  assert.match(
    await shell(...command, "calibrate", "prices.csv", "--report", "r.html"),
    /99% VaR for/,
  );
  assert.match(await shell(...command, "inspect", "prices.csv"), /799 days/);
  assert.match(await shell(...command, "backtest", "desk.csv"), /VaR .* of 800 days/s);
  assert.match(
    await shell(...command, "compare", "prices.csv", "prices.csv", "--base", "hs"),
    /conformal-var calibrate prices.csv/,
  );
  await shell(...command, "explore", "prices.csv", "--no-open");
  assert.match(read("work/explore.html"), /the whole of prices.csv/);
  assert.match(await shell(...command, "figures"), /Rebuilt/);
  const table3 = "paper-tables/table3.csv";
  assert.equal(read(`work/${table3}`), Deno.readTextFileSync(join(PROJECT_ROOT, table3)));
  write("work/index.csv", await shell(...command, "sample"));
  write("work/mine.json", '{ "index": "index.csv", "bases": ["hs"], "levels": [0.99] }');
  assert.match(await shell(...command, "reproduce", "--assumptions", "mine.json"), /Table 1/);
  assert.ok(filesUnder(path("cache/conformal-var")).length > 0);
  assert.deepEqual(filesUnder(home), before);
}

const PROGRAM = `import { type Bound, createCalibrator, forecast } from "conformal-var/core";
const losses = Array.from({ length: 300 }, (_, day) => Math.sin(day * day) / 100);
const { levels } = forecast(losses, { base: "gbdt", alphas: [0.05], start: 300 });
const bound: Bound = createCalibrator("twc", { alpha: 0.05 }).issue({ forecast: levels[0].quantile[0] });
// @ts-expect-error: the types know the methods.
const _never = () => createCalibrator("other", { alpha: 0.05 });
console.log(bound.value > 0);
`;

const NPX = ["npx", "--no", "--", "conformal-var"];

async function npmInstall(me, ...packages) {
  await me.shell("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  const home = me.path("work/node_modules/conformal-var");
  await assertWorks(me, { command: NPX, home });
  return home;
}

Deno.test("the tarball installs and runs, and Node runs the library with types", async () => {
  using me = user();
  assertSucceeded(await task(["package"]));
  const home = await npmInstall(
    me,
    join(PROJECT_ROOT, "dist", `conformal-var-${manifest.version}.tgz`),
    "typescript@6.0.3",
  );
  const installed = filesUnder(home);
  assert.match(await me.shell(...NPX, "reproduce", "--offline"), /Table 1/);
  assert.match(me.read("work/sample-study/paper-tables/table1.md"), /Bundled S&P 500/);
  assert.deepEqual(filesUnder(home), installed);

  me.write("work/mine.mts", PROGRAM);
  await me.shell("npx", "--no", "--", "tsc", "--strict", "--module", "nodenext", "mine.mts");
  assert.equal(await me.shell("node", "mine.mjs"), "true\n");

  me.write("work/prices.xlsx", workbook({ Prices: [["Date", "Close"], ...priceRows(800)] }));
  me.write(
    "work/analyst.mjs",
    `import { calibrate, compare, htmlReport, inspect, validate } from "conformal-var";
await compare(["prices.csv", "prices.xlsx"], { bases: ["hs"] });
await htmlReport(await calibrate("prices.csv", { method: "blended", horizon: 10 }));
const results = [await inspect("prices.xlsx"), await calibrate("prices.csv"), await validate("desk.csv")];
console.log(JSON.stringify([results[0].series[0].count, results[1].series[0].next.var, results[2].series[0].models[0].verdict]));`,
  );
  const [days, bound, verdict] = JSON.parse(await me.shell("node", "analyst.mjs"));
  assert.deepEqual([days, verdict], [
    799,
    (await validate(me.path("work/desk.csv"))).series[0].models[0].verdict,
  ]);
  assertRelative(bound, (await calibrate(me.path("work/prices.csv"))).series[0].next.var, 1e-6);
});

Deno.test("the last commit installs from git, and runs", async () => {
  using me = user();
  await npmInstall(me, `git+${pathToFileURL(PROJECT_ROOT)}`);
});

Deno.test("deno install makes a command that runs", async () => {
  using me = user();
  // Other tests write to this checkout's cache meanwhile.
  const clone = me.path("clone");
  assertSucceeded(await run("git", ["clone", "-q", PROJECT_ROOT, clone]));
  const env = { DENO_INSTALL_ROOT: me.path("root"), INIT_CWD: clone };
  assertSucceeded(await run(Deno.execPath(), ["task", "install"], { cwd: clone, env }));
  await assertWorks(me, {
    command: [me.path("root/bin/conformal-var")],
    home: join(clone, "data"),
  });
});

Deno.test("another Deno project imports the library, with types", async () => {
  using me = user();
  const imports = { "conformal-var": "mod.ts", "conformal-var/core": "core.ts" };
  for (const name in imports) imports[name] = import.meta.resolve(`../../lib/${imports[name]}`);
  me.write("work/deno.json", JSON.stringify({ imports }));
  me.write(
    "work/mine.ts",
    `${PROGRAM}import { calibrate } from "conformal-var";
    console.log((await calibrate("prices.csv")).series[0].name);`,
  );
  assert.equal(
    await me.shell(Deno.execPath(), "run", "--check", "-RE", "mine.ts"),
    "true\nClose\n",
  );
});

Deno.test("from an empty cache, the first calibrate fetches less than 100 MB", async () => {
  using me = user();
  const DENO_DIR = me.path("deno");
  assertSucceeded(await task(["calibrate", me.path("work/prices.csv")], { env: { DENO_DIR } }));
  const sizes = filesUnder(DENO_DIR).map((name) => Deno.statSync(join(DENO_DIR, name)).size);
  const megabytes = sizes.reduce((total, size) => total + size) / 1e6;
  assert.ok(megabytes > 1 && megabytes < 100, `${megabytes} MB`);
});

Deno.test("a clone with core.autocrlf=true has the committed bytes, and passes the tests of bytes", async () => {
  using folder = scratch();
  assertSucceeded(
    await run("git", ["clone", "-q", "-c", "core.autocrlf=true", PROJECT_ROOT, folder.folder]),
  );
  const { stdout } = await run("git", ["ls-files", "--eol"], { cwd: folder.folder });
  assert.ok(/w\/lf/.test(stdout) && !/w\/(crlf|mixed)/.test(stdout));
  const tests = ["tests/views", "tests/formats", "tests/project_test.ts"];
  assertSucceeded(await run(Deno.execPath(), ["task", "test", ...tests], { cwd: folder.folder }));
});
