// The tasks as a user types them, from a folder of their own.
import { join } from "node:path";
import { calibrate } from "../../lib/analysis/entry.ts";
import { PROJECT_ROOT } from "../../lib/sources/files.ts";
import {
  assert,
  assertRelative,
  assertSucceeded,
  csv,
  fileOf,
  filesUnder,
  normals,
  priceRows,
  run,
  scratch,
  task,
} from "../helpers.ts";

const ROWS = priceRows(800);
const PRICES = csv("Date,Close", ROWS);

async function output(args, options) {
  const result = await task(args, options);
  assertSucceeded(result);
  return result.stdout;
}

Deno.test("inspect --json reads standard input", async () => {
  const [series] = JSON.parse(await output(["inspect", "-", "--json"], { input: PRICES })).series;
  const { name, kind, count, first, last, worst } = series;
  assert.deepEqual([name, kind, count, first, last], [
    "Close",
    "price",
    799,
    ROWS[1][0],
    ROWS[799][0],
  ]);
  const day = ROWS.findIndex(([date]) => date === worst.date);
  assert.equal(worst.value, ROWS[day][1] / ROWS[day - 1][1] - 1);
});

Deno.test("calibrate writes into the caller's folder, and backtest agrees with it", async () => {
  using folder = scratch();
  folder.write("my prices.csv", PRICES);
  const run = async (...args) =>
    JSON.parse(await output([...args, "--json"], { cwd: folder.folder }));
  const made = await run("calibrate", "my prices.csv", "--out", "days.csv", "--report", "r.html");
  assert.deepEqual(filesUnder(folder.folder), ["days.csv", "my prices.csv", "r.html"]);
  const judged = await run("backtest", "days.csv", "--var-column", "var");
  assert.deepEqual(judged.series[0].models[0].tests, made.series[0].models[1].tests);
});

const MISTAKES = [
  [["calibrate", "absent.csv"], /absent.csv: it cannot be opened/],
  [["calibrate", "prices.csv", "--levle", "0.9"], /Did you mean --level/],
  [["calibrate", "prices.csv", "--level", "0.01"], /such as 0.99/],
  [["calibrate", "prices.csv", "--weights", "Close=600000"], /pass --positions/],
  [["explore", "prices.csv", "--out", "prices.csv"], /a file of its own/],
  [["reproduce", "--assumptions", "prices.csv"], /Give JSON, or a TypeScript module/],
  [["calibrate", "prices.csv", "--out", "prices.csv"], /a file of its own/],
  [["backtest", "prices.csv", "--var-column", "VaR"], /no column "VaR". Choose among "Close"/],
  [["reproduce", "--data", ".", "--out", "."], /lacks F-F_Research_Data_Factors_daily/],
];
for (const [args, message] of MISTAKES) {
  Deno.test(`${args.join(" ")}: one message, a failing exit and nothing lost`, async () => {
    using folder = scratch();
    folder.write("prices.csv", PRICES);
    const { code, stdout, stderr } = await task(args, { cwd: folder.folder });
    assert.deepEqual([code, stdout, folder.read("prices.csv")], [1, "", PRICES]);
    assert.match(stderr, message);
    assert.ok(!stderr.includes("    at ") && !stderr.includes("\x1b"), stderr);
  });
}

Deno.test("--level repeats in any spelling, and --positions takes a file", async () => {
  using folder = scratch();
  folder.write("book.csv", "Name,Amount\nClose,250000\n");
  const flags = ["--level", "95", "--level", "97.5%", "--level", "0.99", "--positions", "book.csv"];
  const { series } = JSON.parse(
    await output(["calibrate", "-", ...flags, "--json"], { input: PRICES, cwd: folder.folder }),
  );
  const { series: [plain] } = await calibrate(fileOf(PRICES));
  assert.deepEqual(series.map(({ level }) => level), [0.95, 0.975, 0.99]);
  assertRelative(series[2].next.var, 250_000 * plain.next.var, 1e-4);
});

Deno.test("--strict exits with 2 on a failed verdict, and only then", async () => {
  const desk = (limit) =>
    csv("Date,PnL,VaR", ROWS.map(([date], day) => [date, 1000 * normals(800, 1)[day], limit]));
  const runs = [[1000, "--strict"], [2330, "--strict"], [1000, "--json"]];
  const results = await Promise.all(
    runs.map(([limit, flag]) => task(["backtest", "-", flag], { input: desk(limit) })),
  );
  assert.deepEqual(results.map(({ code }) => code), [2, 0, 0]);
});

Deno.test("the command that compare prints gives the model that it chose", async () => {
  using folder = scratch();
  folder.write("prices.csv", PRICES);
  const text = await output(["compare", "prices.csv", "--base", "hs", "--level", "95"], {
    cwd: folder.folder,
  });
  const [, name, command] = text.match(/The choice at 95% is (.*):\n +deno task (.*)/);
  const { series } = JSON.parse(
    await output([...command.split(" "), "--json"], { cwd: folder.folder }),
  );
  assert.deepEqual([series[0].models[1].name, series[0].level], [name, 0.95]);
});

Deno.test({
  name: "where Deno wants --allow-all, the message gives a command that works",
  ignore: Deno.build.os !== "linux",
  async fn() {
    using folder = scratch();
    folder.write("prices.csv", PRICES);
    // Descriptor 3 is the test's own file, as in a shell's process substitution.
    const shell = (command) =>
      run("sh", ["-c", `${command} 3< prices.csv`], { cwd: folder.folder });
    const main = join(PROJECT_ROOT, "lib/cli/main.ts");
    const { code, stderr } = await shell(
      `"${Deno.execPath()}" run -R -E "${main}" inspect /dev/fd/3`,
    );
    assert.equal(code, 1);
    assert.match((await shell(stderr.match(/run this:\n +(.*)/)[1])).stdout, /799 days/);
  },
});

Deno.test("reproduce --assumptions takes a module with a plug-in, and spares the paper's results", async () => {
  using folder = scratch();
  folder.write("prices.csv", csv("Date,Close", priceRows(1300)));
  folder.write(
    "mine.ts",
    `const twice = { name: "Twice", bound: ({ forecast }) => 2 * forecast };
    export default { index: "prices.csv", levels: [0.95], bases: ["hs"], methods: ["twc", twice] };`,
  );
  const args = ["reproduce", "--assumptions", "mine.ts", "--offline", "--out"];
  await output([...args, "study"], { cwd: folder.folder });
  assert.match(
    folder.read("study/paper-tables/table1.md"),
    /95% +\| Twice[^]*Unlike the paper: level 95%/,
  );
  assert.deepEqual(JSON.parse(folder.read("study/assumptions.json")).methods, ["twc", {
    name: "Twice",
  }]);
  const { code, stderr } = await task([...args, PROJECT_ROOT], { cwd: folder.folder });
  assert.ok(code === 1 && /never overwrite/.test(stderr), stderr);
});

Deno.test("the pure core runs with no permission", async () => {
  const program = `import { forecast } from "${import.meta.resolve("../../lib/core.ts")}";
    const losses = Array.from({ length: 300 }, (_, day) => Math.sin(day * day) / 100);
    console.log(forecast(losses, { base: "garch", alphas: [0.01], start: 300 }).levels[0].quantile[0] > 0);`;
  const result = await run(Deno.execPath(), ["run", "--no-prompt", "-"], {
    input: program,
    cwd: PROJECT_ROOT,
  });
  assert.equal(result.stdout, "true\n", result.stderr);
});
