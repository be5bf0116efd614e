/**
 * The pure part of conformal-var: forecasters, calibrators and backtests over arrays of losses. It
 * touches no file, and runs in Deno, Node, a worker or a browser bundle.
 *
 * @module
 */
export { backtest } from "./backtests/backtest.ts";
export type { Backtest, BacktestOptions, TestName } from "./backtests/backtest.ts";
export type { TestResult } from "./backtests/exceedances.ts";
export type { QuintileRates } from "./backtests/quintiles.ts";
export { compareBounds, type Comparison } from "./backtests/scoring.ts";
export { backtestShortfall } from "./backtests/shortfall.ts";
export type { ShortfallBacktest, ShortfallOptions } from "./backtests/shortfall.ts";
export type { RollingTrafficLight, TrafficLight, Zone } from "./backtests/traffic_light.ts";
export type {
  Bound,
  Calibrator,
  CalibratorOptions,
  CalibratorState,
  Day,
  DayRange,
  MethodName,
} from "./calibrators/calibrator.ts";
export { hiddenMarkovRegimes, type RegimeMap, volatilityRegimes } from "./calibrators/regimes.ts";
export { createCalibrator, restoreCalibrator } from "./calibrators/registry.ts";
export { type History, runCalibrator } from "./walk_forward/walk.ts";
export type { Forecasts, LevelForecast, ModelOptions } from "./forecasters/forecaster.ts";
export { type BaseName, forecast, type ForecastOptions } from "./forecasters/registry.ts";
export { InputError } from "./support/input_error.ts";

export type { Settings } from "./calibrators/settings.ts";
