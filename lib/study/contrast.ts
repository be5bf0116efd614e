// Differences between methods, with intervals from resampling days jointly across all series.
import { bootstrapInterval } from "../backtests/bootstrap.ts";
import { exceedanceFlags } from "../backtests/exceedances.ts";
import { quintilesOf } from "../backtests/quintiles.ts";
import { pinballLosses } from "../backtests/scoring.ts";
import { mean } from "../stats/moments.ts";
import type { Case } from "./cases.ts";
import { testVolatility } from "./evaluation.ts";

/** A figure for a set of cases, written as a function of the means of daily series. */
interface Measure {
  series: ArrayLike<number>[];
  of(means: number[]): number;
}

const testLosses = ({ split }: Case): Float64Array => split.losses.subarray(split.test);
const flagsOf = (each: Case): Uint8Array => exceedanceFlags(testLosses(each), each.bounds);

function dailyMean(series: ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(series[0].length);
  for (const days of series) {
    for (let day = 0; day < result.length; day++) result[day] += days[day] / series.length;
  }
  return result;
}

/** For each quintile, the exceedances that fall in it and then its days. */
function byQuintile(cases: Case[], wanted: number[]): Float64Array[] {
  const quintiles = cases.map(({ split }) => quintilesOf(testVolatility(split)));
  const flags = cases.map(flagsOf);
  return wanted.flatMap((k) => [
    dailyMean(quintiles.map((days, i) => days.map((q, day) => Number(q === k) * flags[i][day]))),
    dailyMean(quintiles.map((days) => days.map((q) => Number(q === k)))),
  ]);
}

const QUINTILES = [0, 1, 2, 3, 4];

const MEASURES = {
  bound: (cases) => ({ series: [dailyMean(cases.map(({ bounds }) => bounds))], of: ([m]) => m }),
  pinball: (cases) => ({
    series: [dailyMean(cases.map((each) => pinballLosses(testLosses(each), each)))],
    of: ([m]) => m,
  }),
  stress: (cases) => ({ series: byQuintile(cases, [4]), of: ([hits, days]) => hits / days }),
  error: (cases) => ({
    series: cases.map(flagsOf),
    of: (rates) => mean(rates.map((rate) => Math.abs(rate - cases[0].alpha))),
  }),
  regimeError: (cases) => ({
    series: byQuintile(cases, QUINTILES),
    of: (m) => mean(QUINTILES.map((k) => Math.abs(m[2 * k] / m[2 * k + 1] - cases[0].alpha))),
  }),
} satisfies Record<string, (cases: Case[]) => Measure>;

export type MeasureName = keyof typeof MEASURES;

/** An estimate with its 95% interval, which is `null` on too few days. */
export interface Contrast {
  estimate: number;
  interval: [number, number] | null;
}

/** `first` less `second`; if `relative`, as a share of `second`. All must share their test days. */
export function contrast(
  measure: MeasureName,
  { first, second, relative }: { first: Case[]; second: Case[]; relative?: boolean },
): Contrast {
  const [a, b] = [first, second].map<Measure>(MEASURES[measure]);
  const series = [...a.series, ...b.series];
  const gap = (means: number[]): number => {
    const [x, y] = [a.of(means.slice(0, a.series.length)), b.of(means.slice(a.series.length))];
    return relative ? x / y - 1 : x - y;
  };
  return { estimate: gap(series.map(mean)), interval: bootstrapInterval(series, gap) };
}
