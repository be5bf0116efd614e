/**
 * Conformal calibration of value-at-risk forecasts: all of `conformal-var/core`, and the functions
 * behind the `inspect`, `calibrate` and `backtest` commands. This entry point needs Deno.
 *
 * @module
 */
export * from "./core.ts";
export { calibrate } from "./analysis/calibrate.ts";
export { inspect } from "./analysis/inspect.ts";
export type { Span } from "./analysis/judge.ts";
export type { CalibrateOptions } from "./analysis/options.ts";
export type {
  Analysis,
  Inspection,
  ModelRecord,
  NextDay,
  SeriesAnalysis,
  SeriesReading,
  ShortfallRecord,
} from "./analysis/types.ts";
export { validate, type ValidateOptions } from "./analysis/validate.ts";
export { samplePath } from "./sources/sample.ts";
export type { Source } from "./sources/user/dataset.ts";
export type { Columns, Frame } from "./sources/user/grid.ts";
export type { DateOrder, Kind, ReadOptions, Units } from "./sources/user/options.ts";
export { htmlReport } from "./views/analysis/report.ts";
