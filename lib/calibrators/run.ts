import { InputError } from "../support/input_error.ts";
import type { Bound, Calibrator, Day } from "./calibrator.ts";
import { WeightedScores, type Weighting } from "./weighted_scores.ts";

/** Days to run a calibrator over. All arrays count days from the same first one. */
export interface History {
  /** The realised losses. */
  losses: ArrayLike<number>;
  /** The base forecasts. One more than there are losses asks for tomorrow's bound too. */
  forecasts: ArrayLike<number>;
  /** One array for each regime feature, as a `RegimeMap` returns them. */
  regimes?: readonly ArrayLike<number>[];
  /** The first day with a bound. Earlier days only prime the calibrator. */
  start: number;
}

export function dayOf({ forecasts, regimes }: History, day: number): Day {
  return { forecast: forecasts[day], regime: regimes?.map((feature) => feature[day]) };
}

/**
 * Runs a calibrator day by day, and returns the bounds from `start` on.
 *
 * @throws {InputError} If the arrays do not line up, or hold a number that is not finite.
 *
 * @example
 * ```ts
 * import { createCalibrator, runCalibrator } from "conformal-var/core";
 *
 * const losses = Array.from({ length: 600 }, (_, day) => Math.sin(day) / 100);
 * const forecasts = losses.map(() => 0.005);
 * const calibrator = createCalibrator("twc", { alpha: 0.01 });
 * const bounds = runCalibrator(calibrator, { losses, forecasts, start: 300 });
 * console.log(bounds.at(-1)?.value);
 * ```
 */
export function runCalibrator(calibrator: Calibrator, history: History): Bound[] {
  const { losses, forecasts, start } = history;
  const extra = forecasts.length - losses.length;
  if ((extra !== 0 && extra !== 1) || !(start >= 0 && start <= losses.length)) {
    throw new InputError(
      `There are ${losses.length} losses and ${forecasts.length} forecasts, and start is ${start}. ` +
        "Give one forecast for each loss (and at most one more), and a start among them.",
    );
  }
  const bounds: Bound[] = [];
  for (let day = 0; day < forecasts.length; day++) {
    if (day < start) {
      calibrator.prime(dayOf(history, day), losses[day]);
      continue;
    }
    bounds.push(calibrator.issue(dayOf(history, day)));
    if (day < losses.length) calibrator.observe(losses[day]);
  }
  return bounds;
}

export function valuesOf(bounds: readonly Bound[]): Float64Array {
  const values = new Float64Array(bounds.length);
  bounds.forEach(({ value }, day) => values[day] = value);
  return values;
}

/** The bounds of many SWC, TWC or RWC settings in one pass, on the days that have a loss. */
export function runWeightedGrid(grid: readonly Weighting[], history: History): Float64Array[] {
  const { losses, start } = history;
  const past = new WeightedScores(Math.max(...grid.map(({ window }) => window)));
  const values = grid.map(() => new Float64Array(losses.length - start));
  const localised = grid.some(({ bandwidth }) => bandwidth < Infinity);
  // In this order each setting can build on the kernel and the sums of those before it.
  const order = [...grid.keys()].sort((a, b) =>
    grid[b].bandwidth - grid[a].bandwidth || grid[a].decay - grid[b].decay ||
    grid[a].window - grid[b].window
  );
  for (let day = Math.max(0, start - past.scores.capacity); day < losses.length; day++) {
    const { forecast, regime = [] } = dayOf(history, day);
    if (day >= start) {
      if (localised) past.weights.focus(regime);
      for (const i of order) values[i][day - start] = forecast + past.quantile(grid[i]).value;
    }
    past.push(losses[day] - forecast, regime);
  }
  return values;
}
