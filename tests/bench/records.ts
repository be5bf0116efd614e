// Our own times and memory, with no peer.
import { fileURLToPath } from "node:url";
import { tell } from "../../lib/cli/terminal.ts";
import { createCalibrator, runCalibrator, volatilityRegimes } from "../../lib/core.ts";
import { quantile } from "../../lib/stats/quantile.ts";
import { assertSucceeded, csv, priceRows, run, scratch, simulated } from "../helpers.ts";

interface Measured {
  seconds: number;
  megabytes?: number;
}

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

async function median(runs: number, work: () => unknown): Promise<Measured> {
  const times: number[] = [];
  for (let i = 0; i < runs; i++) {
    const began = performance.now();
    await work();
    times.push((performance.now() - began) / 1000);
  }
  return { seconds: quantile(times, 0.5) };
}

const REPORT_MEMORY = `data:text/javascript,addEventListener("unload", () =>
  console.log(process.resourceUsage().maxRSS / 1024))`;

/** The whole command, start-up included. */
async function command(runs: number, ...args: string[]): Promise<Measured> {
  let megabytes = 0;
  const { seconds } = await median(runs, async () => {
    const result = await run(Deno.execPath(), [
      "run",
      "-A",
      "--preload",
      REPORT_MEMORY,
      here("../../lib/cli/main.ts"),
      ...args,
    ]);
    assertSucceeded(result);
    megabytes = Number(result.stdout.trim().split("\n").at(-1));
    for (const line of result.stderr.match(/.*done in.*/g) ?? []) tell(`  ${line}`);
  });
  return { seconds, megabytes };
}

async function slice(days: number, series: number, workers: number): Promise<Measured> {
  const result = await run(Deno.execPath(), [
    "run",
    "-A",
    here("scale.ts"),
    ...[days, series, workers].map(String),
  ]);
  assertSucceeded(result);
  return JSON.parse(result.stdout);
}

function rwcPass(): Promise<Measured> {
  const { losses, sigmas } = simulated(756 + 1751, 1);
  const history = {
    losses,
    forecasts: sigmas,
    regimes: volatilityRegimes(losses, 756),
    start: 756,
  };
  return median(
    31,
    () => runCalibrator(createCalibrator("rwc", { alpha: 0.01, bandwidth: 1 }), history),
  );
}

export async function records(french?: string): Promise<(Measured & { name: string })[]> {
  using folder = scratch();
  const reproduce = [
    "reproduce",
    "--offline",
    "--out",
    folder.folder,
    ...french ? ["--data", french] : [],
  ];
  const prices = (days: number): string =>
    folder.write("prices.csv", csv("Date,Close", priceRows(days)));
  const measures: Record<string, () => Promise<Measured>> = {
    "reproduce, cold": () => command(1, ...reproduce),
    "reproduce, warm": () => command(3, ...reproduce),
    "one RWC pass, 1,751 days": rwcPass,
    "calibrate, 8,820 days (35 years)": () => command(5, "calibrate", prices(8820)),
    "calibrate, 88,200 days": () => command(1, "calibrate", prices(88_200)),
    "study, 2 series × 1,500 days, 1 worker": () => slice(1500, 2, 1),
    "study, 2 series × 1,500 days": () => slice(1500, 2, 2),
    "study, 2 series × 15,000 days": () => slice(15_000, 2, 2),
    "study, 20 series × 1,500 days": () => slice(1500, 20, 2),
  };
  const found = [];
  for (const [name, measure] of Object.entries(measures)) {
    tell(name);
    found.push({ name, ...await measure() });
  }
  return found;
}
