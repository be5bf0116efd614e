import { InputError } from "../support/input_error.ts";
import { definedFields } from "../support/records.ts";
import {
  alphaSchema,
  checked,
  finiteArray,
  integerIn,
  numberIn,
  numberWhere,
  oneOf,
  z,
} from "../support/schema.ts";
import { boosted } from "./boosted.ts";
import { featureSchema } from "./boosting/features.ts";
import { ewma } from "./ewma.ts";
import type { Forecaster, Forecasts, ModelOptions, Request } from "./forecaster.ts";
import { filteredHistorical, garch, gjrGarch } from "./garch.ts";
import { historical } from "./historical.ts";

/** The name of a base forecaster. */
export type BaseName = "hs" | "garch" | "gbdt" | "ewma" | "fhs" | "gjr";

export const FORECASTERS: Record<BaseName, Forecaster> = {
  hs: historical,
  garch,
  gbdt: boosted,
  ewma,
  fhs: filteredHistorical,
  gjr: gjrGarch,
};

export const BASE_NAMES = Object.keys(FORECASTERS) as BaseName[];

export function isBaseName(name: unknown): name is BaseName {
  return BASE_NAMES.includes(name as BaseName);
}

const MIN_HISTORY = 100;

/** What to forecast, and with which model. */
export interface ForecastOptions extends ModelOptions {
  /** The model. */
  base: BaseName;
  /** Tail probabilities, such as `[0.01, 0.025]`. The levels share fits where they can. */
  alphas: readonly number[];
  /** The first day with a forecast, and the first refit. At least 100. */
  start: number;
  /** Return only the forecasts from this day on. They are the same numbers. Default `start`. */
  from?: number;
}

const modelObject = z.strictObject({
  // The booster counts rows in 16 bits and numbers leaves in 8.
  window: integerIn(MIN_HISTORY, 30_000).optional(),
  refitEvery: integerIn(1, 10_000).optional(),
  trees: integerIn(1, 10_000).optional(),
  leaves: integerIn(2, 255).optional(),
  learningRate: numberIn(0.0001, 1).optional(),
  minLeafRows: integerIn(1, 10_000).optional(),
  features: z.array(featureSchema).min(1).max(100).optional(),
  errors: oneOf(["student", "normal"]).optional(),
  decay: numberWhere("from 0.5 to below 1, such as 0.94", (kept) => kept >= 0.5 && kept < 1)
    .optional(),
});

export const modelSchema: z.ZodType<ModelOptions> = modelObject;

const optionsSchema = modelObject.extend({
  base: oneOf(BASE_NAMES),
  alphas: z.array(alphaSchema).min(1),
  start: integerIn(MIN_HISTORY, Number.MAX_SAFE_INTEGER),
  from: z.int().optional(),
});

/**
 * One-day-ahead quantiles of the loss, for each day from `start` to the day after the data. The
 * forecast for day t uses `losses[0 … t − 1]` only.
 *
 * @throws {InputError} If a loss is not finite, an option is out of range, or the data is too short.
 *
 * @example
 * ```ts
 * import { forecast } from "conformal-var/core";
 *
 * const losses = Array.from({ length: 600 }, (_, day) => Math.sin(day) / 100);
 * const { levels } = forecast(losses, { base: "hs", alphas: [0.01], start: 500 });
 * console.log("tomorrow's VaR:", levels[0].quantile.at(-1));
 * ```
 */
export function forecast(losses: ArrayLike<number>, options: ForecastOptions): Forecasts {
  return forecastSharing(losses, { options, fits: new Map() });
}

export interface ForecastsWithTwin extends Forecasts {
  /** Those of the forecaster that shares these fits, if there is one. */
  twin?: Forecasts;
}

export function forecastWithTwin(
  { losses, options }: { losses: Float64Array; options: ForecastOptions },
): ForecastsWithTwin {
  const fits = new Map();
  const base = BASE_NAMES.find((name) => FORECASTERS[name].sharesFitsOf === options.base);
  const own = forecastSharing(losses, { options, fits });
  return base
    ? { ...own, twin: forecastSharing(losses, { options: { ...options, base }, fits }) }
    : own;
}

function forecastSharing(
  losses: ArrayLike<number>,
  { options, fits }: { options: ForecastOptions; fits: Request["fits"] },
): Forecasts {
  const { base, from = options.start, ...given } = checked(optionsSchema, options, "forecast");
  if (from < given.start || from > losses.length) {
    throw new InputError(
      `Forecasts from day ${from} need start ≤ from ≤ the number of losses, ` +
        `but start is ${given.start} and there are ${losses.length} losses.`,
    );
  }
  const { defaults, run } = FORECASTERS[base];

  const request = { ...defaults, ...definedFields(given), from, fits } as Parameters<typeof run>[1];
  return run(finiteArray(losses, "losses"), request);
}
