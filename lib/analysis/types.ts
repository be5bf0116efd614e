// What the analyst's functions return.
import type { Backtest } from "../backtests/backtest.ts";
import type { Comparison } from "../backtests/scoring.ts";
import type { ShortfallBacktest } from "../backtests/shortfall.ts";
import type { Bound } from "../calibrators/calibrator.ts";
import type { Kind } from "../sources/user/options.ts";

/** How one series was read. */
export interface SeriesReading {
  /** The column's name. */
  name: string;
  /** What it holds. */
  kind: Kind;
  /** The units that it was written in. All results are in decimals, or in the same money. */
  units: "decimal" | "percent" | "bps" | "money";
  /** The number of daily returns. */
  count: number;
  /** The date of the first return. */
  first: string;
  /** The date of the last. */
  last: string;
  /** The worst day, as a decimal return or as P&L. */
  worst: { date: string; value: number };
  /** Rows skipped and why, and other choices. */
  notes: string[];
  /** Gaps, suspicious jumps and the like. */
  warnings: string[];
}

/** How the input was read. */
export interface Inspection {
  /** The file's name. */
  source: string;
  /** All of its columns but the dates. */
  columns: string[];
  /** Format, dates, row order and skipped rows. */
  notes: string[];
  /** Columns that were left out, and why. */
  warnings: string[];
  /** The series in use. */
  series: SeriesReading[];
}

/** One model's record over the evaluated days. */
export interface ModelRecord {
  /** The model, or the user's column. */
  name: string;
  /** Each day's VaR. */
  bounds: number[];
  /** How it fared. */
  backtest: Backtest;
}

/** An expected shortfall's record. No conformal guarantee covers it. */
export interface ShortfallRecord {
  /** The model, or the user's column. */
  name: string;
  /** Its confidence level. */
  level: number;
  /** Each day's ES. */
  values: number[];
  /** How it fared, beside a VaR of the same level. */
  backtest: ShortfallBacktest;
}

/** The forecast for the trading day after the data. */
export interface NextDay {
  /** The last day of the data. */
  after: string;
  /** The calibrated VaR. */
  var: number;
  /** The base model's. */
  base: number;
  /** The user's VaR column had no value for that day, so its last one was carried forward. */
  baseCarriedForward: boolean;
  /** The 97.5% expected shortfall, if the method or the base gives one. */
  es: number | null;
  /** The calibrator's diagnostics. */
  diagnostics: Bound;
}

/** Everything found about one series. */
export interface SeriesAnalysis {
  /** The series' name. */
  name: string;
  /** Whether the numbers are money, and not decimal returns. */
  money: boolean;
  /** The VaR's confidence level. */
  level: number;
  /** The settings and periods that were used, in words. */
  choices: string[];
  /** What to keep in mind when using the result. */
  warnings: string[];
  /** The evaluated days. */
  dates: string[];
  /** Their losses. */
  losses: number[];
  /** From `calibrate`, the base and then the calibrated bound; from `validate`, each VaR column. */
  models: ModelRecord[];
  /** Each pair of models, by pinball loss. */
  comparisons: (Comparison & { first: string; second: string })[];
  /** Expected shortfalls. */
  shortfalls: ShortfallRecord[];
  /** From `calibrate`: each evaluated day's bound, with its diagnostics. */
  diagnostics?: Bound[];
  /** From `calibrate`: the next day's forecast. */
  next?: NextDay;
}

/** The result of `calibrate` or `validate`. */
export interface Analysis {
  /** How the input was read. */
  input: Inspection;
  /** One entry for each series. */
  series: SeriesAnalysis[];
}
