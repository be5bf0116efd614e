// Figures for sets of cases, with intervals from resampling days jointly across all series.
import { bootstrapInterval } from "../../backtests/bootstrap.ts";
import { pinballLosses } from "../../backtests/scoring.ts";
import { exceedanceFlags, flaggedDays } from "../../stats/flags.ts";
import { mean } from "../../stats/moments.ts";
import { InputError } from "../../support/input_error.ts";
import { distinct } from "../../support/records.ts";
import type { DailyRecord } from "../models/records.ts";
import { type Split, testDates, testLosses, testQuintiles } from "../../walk_forward/split.ts";

/** A case's judged days, kept to those that every case in the comparison has. */
interface Days {
  alpha: number;
  losses: Float64Array;
  bounds: Float64Array;
  flags: Uint8Array;
  quintiles(): ArrayLike<number>;
  fallbacks(): ArrayLike<number>;
}

/** A figure written as a function of the means of daily series. */
interface Measure {
  series: ArrayLike<number>[];
  of(means: number[]): number;
}

/** The days after an exceedance in which the DQ test looks for another. */
const FOLLOWING_DAYS = 4;

const knownQuintiles = new WeakMap<Split, Uint8Array>();

function quintilesFor(split: Split): Uint8Array {
  if (!knownQuintiles.has(split)) knownQuintiles.set(split, testQuintiles(split));
  return knownQuintiles.get(split)!;
}

/** For each split, the places of the judged days that all splits have; nothing if they are the same. */
function sharedDays(splits: Split[]): Map<Split, number[]> {
  const calendars = splits.map(testDates);
  const same = calendars.every((dates) =>
    dates.length === calendars[0].length && dates.every((date, day) => date === calendars[0][day])
  );
  if (same) return new Map();
  const shared = calendars.map((dates) => new Set(dates)).reduce((a, b) => a.intersection(b));
  if (shared.size === 0) throw new InputError("The series share no test day. Choose other series.");
  return new Map(
    calendars.map((dates, i) => [
      splits[i],
      [...dates.keys()].filter((day) => shared.has(dates[day])),
    ]),
  );
}

function recordOf(each: DailyRecord, days?: number[]): Days {
  const kept = <Values extends ArrayLike<number>>(values: Values): Values | Float64Array =>
    days ? Float64Array.from(days, (day) => values[day]) : values;
  const losses = kept(testLosses(each.split));
  const bounds = kept(each.bounds);
  return {
    alpha: each.alpha,
    losses,
    bounds,
    flags: exceedanceFlags(losses, bounds),
    quintiles: () => kept(quintilesFor(each.split)),
    fallbacks() {
      const flags = new Uint8Array(each.bounds.length);
      for (const day of each.fallbackDays) flags[day] = 1;
      return kept(flags);
    },
  };
}

function dailyMean(series: ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(series[0].length);
  for (const days of series) {
    for (let day = 0; day < result.length; day++) result[day] += days[day] / series.length;
  }
  return result;
}

function meanOf(values: (record: Days) => ArrayLike<number>): (records: Days[]) => Measure {
  return (records) => ({ series: [dailyMean(records.map(values))], of: ([only]) => only });
}

/** The exceedances on the days that `pick` flags, and then those days. */
function onDays(records: Days[], pick: (record: Days) => Uint8Array): Float64Array[] {
  const picked = records.map(pick);
  const hits = picked.map((days, i) => days.map((flag, day) => flag * records[i].flags[day]));
  return [dailyMean(hits), dailyMean(picked)];
}

function inQuintile(records: Days[], k: number): Float64Array[] {
  return onDays(records, (record) => {
    const quintiles = record.quintiles();
    return record.flags.map((_, day) => Number(quintiles[day] === k));
  });
}

function afterExceedance({ flags }: Days): Uint8Array {
  const following = new Uint8Array(flags.length);
  for (const day of flaggedDays(flags)) following.fill(1, day + 1, day + 1 + FOLLOWING_DAYS);
  return following;
}

const QUINTILES = [0, 1, 2, 3, 4];
const ratio = ([hits, days]: number[]): number => days > 0 ? hits / days : 0;

export type MeasureName =
  | "bound"
  | "pinball"
  | "rate"
  | "stress"
  | "repeat"
  | "error"
  | "regimeError"
  | "fallback";

const MEASURES: { [Name in MeasureName]: (records: Days[]) => Measure } = {
  bound: meanOf(({ bounds }) => bounds),
  pinball: meanOf((record) => pinballLosses(record.losses, record)),
  rate: meanOf(({ flags }) => flags),
  fallback: meanOf((record) => record.fallbacks()),
  stress: (records) => ({ series: inQuintile(records, 4), of: ([hits, days]) => hits / days }),
  repeat: (records) => ({ series: onDays(records, afterExceedance), of: ratio }),
  error: (records) => ({
    series: records.map(({ flags }) => flags),
    of: (rates) => mean(rates.map((rate) => Math.abs(rate - records[0].alpha))),
  }),
  regimeError: (records) => ({
    series: QUINTILES.flatMap((k) => inQuintile(records, k)),
    of: (m) => mean(QUINTILES.map((k) => Math.abs(m[2 * k] / m[2 * k + 1] - records[0].alpha))),
  }),
};

/** An estimate with its 95% interval. */
export interface Contrast {
  /** The estimate. */
  estimate: number;
  /** From a moving-block bootstrap; `null` on fewer than 126 days. */
  interval: [number, number] | null;
}

/** `first`'s measure, less `second`'s if there is one; if `relative`, as a share of `second`'s. */
export function contrast(
  measure: MeasureName,
  { first, second = [], relative }: {
    first: DailyRecord[];
    second?: DailyRecord[];
    relative?: boolean;
  },
): Contrast {
  const days = sharedDays(distinct([...first, ...second].map(({ split }) => split)));
  const measured = (cases: DailyRecord[]): Measure =>
    cases.length === 0
      ? { series: [], of: () => 0 }
      : MEASURES[measure](cases.map((each) => recordOf(each, days.get(each.split))));
  const [a, b] = [measured(first), measured(second)];
  const series = [...a.series, ...b.series];
  const gap = (means: number[]): number => {
    const [x, y] = [a.of(means.slice(0, a.series.length)), b.of(means.slice(a.series.length))];
    return relative ? x / y - 1 : x - y;
  };
  return { estimate: gap(series.map(mean)), interval: bootstrapInterval(series, gap) };
}

/** Whether its interval excludes zero. */
export function isClear({ interval }: Contrast): boolean {
  return !!interval && interval[0] * interval[1] > 0;
}
