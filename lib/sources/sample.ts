import { readFileSync } from "node:fs";
import { importWhenNeeded } from "../support/when_needed.ts";
import { parseCsvRecords } from "./csv.ts";
import { sha256 } from "./files.ts";
import { type RangedSeries, rangeOf, type SourceFile } from "./series.ts";

/** The daily S&P 500 from 2000 to 2020 that ships in `vega-datasets`. */
export async function samplePath(): Promise<string> {
  const { SAMPLE_PATH } = await importWhenNeeded<typeof import("./sample_package.ts")>(
    import.meta.resolve("./sample_package.ts"),
  );
  return SAMPLE_PATH;
}

export async function loadSample(): Promise<{ source: SourceFile; series: RangedSeries }> {
  const text = readFileSync(await samplePath(), "utf8");
  const rows = parseCsvRecords(text);
  const dates = rows.slice(1).map(({ date }) => date);
  const losses = Float64Array.from(
    rows.slice(1),
    ({ adjclose }, day) => -(Number(adjclose) / Number(rows[day].adjclose) - 1),
  );
  const ranges = rows.slice(1).map(({ high, low, close }, day) =>
    rangeOf({ high: Number(high), low: Number(low), close: Number(close) }, losses[day])
  );
  const span = { first: dates[0], last: dates.at(-1)! };
  return {
    source: { file: "sp500-2000.csv", vintage: "vega-datasets", sha256: sha256(text), ...span },
    series: { name: "S&P 500", dates, losses, ranges },
  };
}
