// Bundles the page's code, and packs it with its data into one HTML file.

import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { moduleBeside } from "../engine/pool.ts";
import { daysBefore, daysThrough, type RangedSeries } from "../sources/series.ts";
import type { FileBytes } from "../sources/user/formats/grid.ts";
import type { ReadOptions } from "../sources/user/options.ts";
import { loadSampleData, type StudyData } from "../study/data/french_data.ts";
import { InputError, messageOf } from "../support/input_error.ts";
import { pack, type PageSeries, toBase64 } from "./contents.ts";
import { pageDocument } from "./document.ts";

const MAX_MEGABYTES = 4;

async function bundled(name: string): Promise<string> {
  const { outputFiles, errors } = await Deno.bundle({
    entrypoints: [fileURLToPath(moduleBeside(import.meta.url, name))],
    platform: "browser",
    format: "iife",
    minify: true,
    write: false,
  }).catch((error) => {
    throw new InputError(
      `Deno could not start its bundler, which it downloads at its first use: ${
        messageOf(error).split("\n")[0]
      }. Check the network and the npm registry's address, and run again.`,
    );
  });
  if (errors.length > 0) throw new Error(`The page cannot be bundled: ${errors[0].text}`);
  return outputFiles![0].text();
}

function pageSeries(
  { name, dates, losses, ranges }: RangedSeries,
  more: Pick<PageSeries, "group" | "periods" | "chosenBy">,
): PageSeries {
  const begin = daysBefore(dates, more.periods.start);
  const end = daysThrough(dates, more.periods.end);
  return {
    label: name,
    dates: dates.slice(begin, end),
    losses: Array.from(losses.subarray(begin, end)),
    ranges: ranges?.slice(begin, end),
    ...more,
  };
}

async function sampleSeries(): Promise<PageSeries> {
  const { index, periods } = await loadSampleData();
  const dates = Object.entries(periods).map(([name, date]) => `${name}: "${date}"`).join(", ");
  const chosenBy = ["index: await cv.samplePath()", `periods: { ${dates} }`];
  return pageSeries(index, { group: "Bundled sample", periods, chosenBy });
}

function frenchSeries({ index, portfolios, periods }: StudyData): PageSeries[] {
  return [index, ...portfolios].map((each) =>
    pageSeries(each, { group: "French Data Library", periods, chosenBy: [`index: "${each.name}"`] })
  );
}

export async function buildPage(
  { french, file, options }: { french?: StudyData; file?: FileBytes; options: ReadOptions },
): Promise<string> {
  // These would end the script's element early.
  const script = (await bundled("browser/main")).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const contents = pack({
    series: [await sampleSeries(), ...french ? frenchSeries(french) : []],
    worker: await bundled("worker/main"),
    file: file && { name: file.name, base64: toBase64(file.bytes), options },
  });
  const holds = [
    "the S&P 500 from vega-datasets",
    french && "seventeen series of the Kenneth R. French Data Library",
    file && `the whole of ${file.name}`,
  ].filter(Boolean).join("; ");
  const scriptDigest = createHash("sha256").update(script).digest("base64");
  const page = pageDocument({ script, scriptDigest, contents, holds });
  if (new Blob([page]).size <= MAX_MEGABYTES * 1e6) return page;
  throw new InputError(
    `${file?.name} would make the page larger than ${MAX_MEGABYTES} MB. Run explore without it, and drop it on the page.`,
  );
}
