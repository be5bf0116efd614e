// `deno task guard FOLDER`: the figures of docs/guard.md. The folder has a file of daily prices for each market.
import { join } from "node:path";
import { rejects } from "../../lib/backtests/exceedances.ts";
import { userPath } from "../../lib/cli/paths.ts";
import { calibrate } from "../../lib/mod.ts";
import { readSourceFile } from "../../lib/sources/files.ts";
import { readDataset } from "../../lib/sources/user/dataset.ts";
import { mean } from "../../lib/stats/moments.ts";
import { fixed, percent } from "../../lib/support/format.ts";
import { toMarkdown } from "../../lib/views/table.ts";
import { CHOSEN_ON, FIRST_JUDGED } from "./chosen.ts";

const folder = userPath(Deno.args[0]);
const runs = [];
for (const name of [...Deno.readDirSync(folder)].map(({ name }) => name).sort()) {
  const path = join(folder, name);
  const { series: [{ dates }] } = await readDataset(await readSourceFile(path), {});
  const modelsOf = async (guard) =>
    (await calibrate(path, { method: "blended", guard, from: dates[FIRST_JUDGED] })).series[0]
      .models;
  const [gjr, blended] = await modelsOf(false);
  runs.push({ name, "GJR": gjr, "Blended": blended, "Blended + guard": (await modelsOf(true))[1] });
}

const groups = {
  "all": runs,
  "chosen on": runs.filter(({ name }) => CHOSEN_ON.test(name)),
  "the others": runs.filter(({ name }) => !CHOSEN_ON.test(name)),
};
const rows = Object.entries(groups).flatMap(([group, some]) =>
  ["GJR", "Blended", "Blended + guard"].map((name) => {
    const models = some.map((run) => run[name]);
    const ratio = (field) =>
      fixed(mean(some.map((run) => run[name].backtest[field] / run.GJR.backtest[field])), 3);
    const worst = models.map(({ backtest }) => backtest.rollingTrafficLight.worst);
    const counted = (test) => models.filter(test).length;
    return [
      ...[
        `${some.length}, ${group}`,
        name,
        ratio("pinball"),
        ratio("averageBound"),
        percent(mean(models.map(({ backtest }) => backtest.rate))),
      ],
      Math.max(...worst.map(({ exceedances }) => exceedances)),
      counted(({ backtest }) => !rejects(backtest.tests.kupiec.pValue)),
      worst.filter(({ zone }) => zone === "red").length,
      counted(({ monitor }) => monitor.alarm),
      counted(({ verdict }) => verdict.passes),
    ];
  })
);
const header = [
  "Markets",
  "Model",
  "Pinball",
  "VaR",
  "Rate (%)",
  "Worst year",
  "Pass Kupiec",
  "Ever red",
  "Alarm",
  "Pass",
];
console.log(toMarkdown({ title: "At 99%, from the 1,001st return", header, rows }, "###"));
