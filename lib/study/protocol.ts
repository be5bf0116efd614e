// The paper's design: its periods, levels, bases and methods.
import type { MethodName } from "../calibrators/calibrator.ts";
import { CALIBRATORS } from "../calibrators/registry.ts";
import type { BaseName } from "../forecasters/registry.ts";
import { daysBefore, daysThrough, type Series } from "../sources/series.ts";
import { InputError } from "../support/input_error.ts";

/** The dates that divide a series into training, validation and test days. */
export interface Periods {
  /** The first training day. */
  start: string;
  /** The first validation day. */
  validation: string;
  /** The first test day. */
  test: string;
  /** The last test day. */
  end: string;
}

export const PAPER_PERIODS: Periods = {
  start: "1990-03-30",
  validation: "2011-02-01",
  test: "2018-01-17",
  end: "2024-12-31",
};

/** For the bundled S&P 500: the 2008 crisis falls in validation, and the 2020 crash in the test. */
export const SAMPLE_PERIODS: Periods = {
  start: "2000-01-04",
  validation: "2008-01-02",
  test: "2014-01-02",
  end: "2020-04-17",
};

export const ALPHAS = [0.01, 0.025];
export const PAPER_BASES: BaseName[] = ["hs", "garch", "gbdt"];
export const PAPER_METHODS: MethodName[] = ["swc", "aci", "dtaci", "pid", "twc", "rwc"];
/** Basel sets capital by the expected shortfall at 97.5%. */
export const SHORTFALL_ALPHA = 0.025;
export const YEAR_DAYS = 252;

/** Forecasts begin this many days before validation, so that every calibration window is full. */
const LEAD_DAYS = 756;
const MIN_FIT_DAYS = 250;

/** A series cut to its periods, with the days on which each part begins. */
export interface Split extends Series {
  firstForecast: number;
  validation: number;
  test: number;
}

export function splitSeries(series: Series, periods: Periods, minTestDays = YEAR_DAYS): Split {
  const [begin, end] = [
    daysBefore(series.dates, periods.start),
    daysThrough(series.dates, periods.end),
  ];
  const dates = series.dates.slice(begin, end);
  const [validation, test] = [
    daysBefore(dates, periods.validation),
    daysBefore(dates, periods.test),
  ];
  const parts: [string, number, number][] = [
    ["training", validation, LEAD_DAYS + MIN_FIT_DAYS],
    ["validation", test - validation, YEAR_DAYS],
    ["test", dates.length - test, minTestDays],
  ];
  for (const [part, days, needed] of parts) {
    if (days >= needed) continue;
    throw new InputError(
      `These periods leave ${Math.max(0, days)} ${part} days, and at least ${needed} are needed. ` +
        `${series.name} runs from ${series.dates[0]} to ${series.dates.at(-1)}.`,
    );
  }
  const losses = series.losses.slice(begin, end);
  return {
    name: series.name,
    dates,
    losses,
    firstForecast: validation - LEAD_DAYS,
    validation,
    test,
  };
}

/** A calibrator, the uncalibrated base, or RWC on hidden Markov regimes. */
export type Variant = MethodName | "base" | "rwc-hmm";

export function variantLabel(variant: Variant): string {
  return variant === "base"
    ? "Base"
    : variant === "rwc-hmm"
    ? "RWC-HMM"
    : CALIBRATORS[variant].label;
}
