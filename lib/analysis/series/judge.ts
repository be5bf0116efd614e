// Bounds and losses → backtests, verdicts and alarms.

import { type Backtest, backtest } from "../../backtests/backtest.ts";
import { rejects } from "../../backtests/exceedances.ts";
import { lookAhead } from "../../backtests/look_ahead.ts";
import { ALARM_EVIDENCE, evidenceAgainst } from "../../backtests/monitor.ts";
import { compareBounds } from "../../backtests/scoring.ts";
import { backtestShortfall } from "../../backtests/shortfall.ts";
import { BASEL_DAYS } from "../../backtests/traffic_light.ts";
import { SEES_ITS_DAY, verdictOf } from "../../backtests/verdict.ts";
import { realisedVolatility, VOLATILITY_DAYS } from "../../calibrators/regimes.ts";
import { exceedanceFlags, flaggedDays } from "../../stats/flags.ts";
import { type Horizon, lossesOver } from "../../stats/horizon.ts";
import { rollingCount } from "../../stats/rolling.ts";
import { InputError } from "../../support/input_error.ts";
import { lowest } from "../../support/records.ts";
import { alphaOf } from "../../support/schema.ts";
import type { ModelRecord, Monitor, SeriesAnalysis, ShortfallRecord, WorstYear } from "../types.ts";

/** Bounds that wait to be judged. */
export interface Contender {
  name: string;
  bounds: number[];
  /** The user's own VaR that it is, or rests on. Its timing is checked. */
  given?: number[];
  shortfall?: Omit<ShortfallRecord, "backtest">;
}

/** The days on which models are judged. */
export interface JudgedDays {
  alpha: number;
  horizon: number;
  dates: string[];
  /** The loss over the horizon that begins on each date, and the date on which it ends. */
  losses: number[];
  endDates: string[];
  /** The loss of each date alone. */
  daily: number[];
  volatility?: number[];
}

const MIN_QUINTILE_DAYS = 100;

/** The trial on some `days` of a series. Those whose horizon has not ended are dropped. */
export function judgedDaysOf(
  series: { dates: string[]; losses: number[] },
  { days, alpha, horizon, value = 1 }: {
    days: number[];
    alpha: number;
    horizon: Horizon;
    value?: number;
  },
): JudgedDays {
  const over = lossesOver(series.losses, horizon);
  const ended = days.filter((day) => day < over.length);
  if (ended.length === 0) {
    throw new InputError(
      `No ${horizon.days}-day loss has ended among the days to evaluate. Give more days, or an earlier --from.`,
    );
  }
  const trailing = realisedVolatility(Float64Array.from(series.losses));
  return {
    alpha,
    horizon: horizon.days,
    dates: ended.map((day) => series.dates[day]),
    losses: ended.map((day) => value * over[day]),
    endDates: ended.map((day) => series.dates[day + horizon.days - 1]),
    daily: ended.map((day) => series.losses[day]),
    volatility: ended.length < MIN_QUINTILE_DAYS
      ? undefined
      : ended.map((day) => trailing[Math.max(day, VOLATILITY_DAYS)]),
  };
}

function monitorOf(
  { bounds, shortfall }: Contender,
  { alpha, horizon, losses, endDates }: JudgedDays,
): Monitor {
  const forecasts = [
    { alpha, bounds },
    ...shortfall
      ? [{
        alpha: alphaOf(shortfall.level),
        bounds: shortfall.bounds,
        shortfalls: shortfall.values,
      }]
      : [],
  ];
  const daily = evidenceAgainst(losses, { forecasts, horizon });
  const alarm = endDates[daily.findIndex((evidence) => evidence >= ALARM_EVIDENCE)] ?? null;
  const peak = lowest(daily, (evidence) => -evidence);
  return { evidence: daily.at(-1)!, peak, peakDate: endDates[daily.indexOf(peak)], alarm, daily };
}

function worstYearOf(
  { rollingTrafficLight }: Backtest,
  { flags, dates }: { flags: Uint8Array; dates: string[] },
): WorstYear | null {
  if (!rollingTrafficLight) return null;
  const { exceedances, zone } = rollingTrafficLight.worst;
  return {
    last: dates[rollingCount(flags, BASEL_DAYS).indexOf(exceedances) + BASEL_DAYS - 1],
    exceedances,
    zone,
  };
}

export function judgeModel(
  candidate: Contender,
  trial: JudgedDays,
): { model: ModelRecord; shortfall?: ShortfallRecord } {
  const { name, bounds, given } = candidate;
  const { alpha, horizon, losses, volatility } = trial;
  const record = backtest(losses, { bounds, alpha, volatility, horizon });
  const shortfall = candidate.shortfall && {
    ...candidate.shortfall,
    backtest: backtestShortfall(losses, {
      bounds: candidate.shortfall.bounds,
      shortfalls: candidate.shortfall.values,
      alpha: alphaOf(candidate.shortfall.level),
      horizon,
    }),
  };
  const verdict = verdictOf({
    name,
    alpha,
    horizon,
    losses,
    backtest: record,
    shortfall: shortfall?.backtest,
    lookAhead: given && lookAhead(given, trial),
  });
  const { dates } = trial;
  const flags = exceedanceFlags(losses, bounds);
  const worstYear = worstYearOf(record, { flags, dates });
  const exceptions = flaggedDays(flags).map((day) => ({
    date: dates[day],
    loss: losses[day],
    var: bounds[day],
  }));
  return {
    model: {
      name,
      bounds,
      backtest: record,
      verdict,
      monitor: monitorOf(candidate, trial),
      worstYear,
      exceptions,
    },
    shortfall,
  };
}

/** Judges each model, and compares each pair. */
export function judgeModels(
  candidates: Contender[],
  trial: JudgedDays,
): Pick<
  SeriesAnalysis,
  "level" | "horizon" | "dates" | "losses" | "models" | "comparisons" | "shortfalls"
> {
  const { alpha, horizon, dates, losses } = trial;
  const judged = candidates.map((candidate) => judgeModel(candidate, trial));
  const foresees = (candidate: Contender): boolean =>
    judged[candidates.indexOf(candidate)].model.verdict.finding === SEES_ITS_DAY;
  const comparisons = candidates.flatMap((second, i) =>
    candidates.slice(i + 1).map((first) => {
      const found = compareBounds(losses, {
        first: first.bounds,
        second: second.bounds,
        alpha,
        horizon,
      });
      if (foresees(first) || foresees(second)) {
        Object.assign(found, {
          statistic: null,
          pValue: null,
          notDefined: "one has seen its own day",
        });
      }
      const better = !rejects(found.pValue)
        ? null
        : found.difference < 0
        ? first.name
        : second.name;
      return { first: first.name, second: second.name, ...found, better };
    })
  );
  return {
    level: 1 - alpha,
    horizon,
    dates,
    losses,
    models: judged.map(({ model }) => model),
    comparisons,
    shortfalls: judged.flatMap(({ shortfall }) => shortfall ?? []),
  };
}
