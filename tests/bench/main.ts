// `deno task bench`. docs/performance.md describes the cases.
import { availableParallelism, cpus } from "node:os";
import { Command } from "../../lib/cli/commander.ts";
import { userPath } from "../../lib/cli/paths.ts";
import { exitOnError, print } from "../../lib/cli/terminal.ts";
import {
  downloadedFolder,
  loadFrench,
  loadSampleData,
  namedFolder,
} from "../../lib/study/data/french_data.ts";
import { InputError } from "../../lib/support/input_error.ts";
import { toText } from "../../lib/views/table.ts";
import { compare } from "./comparison.ts";
import { twoSeries } from "./plans.ts";
import { RECORDS, records } from "./records.ts";

async function bench(only: string[], flags: { json?: boolean; records?: boolean }): Promise<void> {
  const named = namedFolder();
  const french = named ? userPath(named) : downloadedFolder();
  const splits = twoSeries(french ? loadFrench(french) : await loadSampleData());
  // The slice has two series, and so work for two cores.
  const cores = Math.min(2, availableParallelism());
  const setting = {
    cores,
    processor: cpus()[0].model,
    deno: Deno.version.deno,
    series: splits.map(({ name }) => name),
  };
  const title = `${
    setting.series.join(" and ")
  }; ${cores} cores of ${setting.processor}; Deno ${setting.deno}`;
  const deliver = (results: object, header: string[], rows: string[][]): void =>
    print(
      flags.json
        ? JSON.stringify({ version: 1, ...results, ...setting })
        : toText({ title, header, rows }),
    );

  if (flags.records || only.some((name) => RECORDS.includes(name))) {
    if (only.some((name) => !RECORDS.includes(name))) {
      throw new InputError("Run the cases against Python apart from the others.");
    }
    const found = await records(only, french);
    const rows = found.map((
      { name, seconds, megabytes },
    ) => [name, seconds.toPrecision(3), megabytes?.toFixed(0) ?? ""]);
    return deliver({ records: found }, ["Measure", "Seconds", "Peak MB"], rows);
  }
  const cases = await compare(splits, { cores, only });
  const rows = cases.map(({ name, ours_s, peer_s, ratio, agreement }) => [
    name,
    ...[ours_s, peer_s, ratio].map((value) => value.toPrecision(3)),
    agreement,
  ]);
  deliver({ cases }, ["Case", "Ours (s)", "Peers (s)", "Ratio", "Agreement"], rows);
}

await exitOnError(() => {
  const program = new Command("deno task bench");
  return program
    .description("Times our code against LightGBM, arch and NumPy on the same work.")
    .addArgument(
      program.createArgument("[cases...]", "only these").choices([
        "study",
        "gbdt",
        "garch",
        "rwc",
        ...RECORDS,
      ]),
    )
    .option("--json", "print JSON")
    .option("--records", "instead, measure our own commands, scaling and memory")
    .action(bench)
    .parseAsync(Deno.args, { from: "user" });
});
