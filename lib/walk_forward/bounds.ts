// One series, base, level and method → a bound for each test day.
import type { Bound, CalibratorOptions, MethodName } from "../calibrators/calibrator.ts";
import { online } from "../calibrators/online.ts";
import { volatilityRegimes } from "../calibrators/regimes.ts";
import { createCalibrator, resolveOptions } from "../calibrators/registry.ts";
import { type History, runCalibrator } from "./loop.ts";
import type { Settings } from "../calibrators/settings.ts";
import { type Candidate, tune } from "./tuning.ts";
import { halfOfRwc, WEIGHTED_METHODS, weightingOf } from "../calibrators/weighted.ts";
import type { LevelForecast } from "../forecasters/forecaster.ts";
import { seededRandom } from "../stats/random.ts";
import type { Split } from "./split.ts";
import { isFeedback, methodBehind, type Variant } from "./methods.ts";

/** A series with one base's forecasts at one level, from `split.firstForecast` on. */
export interface Subject {
  /** The series and its periods. */
  split: Omit<Split, "dates">;
  /** The target exceedance rate. */
  alpha: number;
  /** The base's forecasts. */
  forecast: LevelForecast;
  /** The regime features of all the split's days. By default the paper's. */
  regimes?: Float64Array[];
}

/** A method with its settings. */
export interface Run {
  /** The method, or `"base"`. */
  variant: Variant;
  /** Its settings. */
  settings: Settings;
}

type Days = History & { losses: Float64Array; forecasts: Float64Array };

const PLACEBO_SEED = 1;

/** The days from the first forecast on. Bounds start on the first test day. */
export function historyOf({ split, forecast, regimes }: Subject, withRegimes: boolean): Days {
  const { losses, firstForecast, validation, test } = split;
  const features = withRegimes ? regimes ?? volatilityRegimes(losses, validation) : undefined;
  return {
    losses: losses.subarray(firstForecast),
    forecasts: forecast.quantile.subarray(0, losses.length - firstForecast),
    regimes: features?.map((feature) => feature.subarray(firstForecast)),
    start: test - firstForecast,
  };
}

/** The method's tuning grid for each subject, scored on the validation days. They share their series. */
export function tuneOnValidation(
  { subjects, method, fixed }: { subjects: Subject[]; method: MethodName; fixed?: Settings },
): Candidate[][] {
  const { validation, firstForecast } = subjects[0].split;
  const { losses, regimes, start: test } = historyOf(subjects[0], method === "rwc");
  const levels = subjects.map(({ alpha, forecast }) => ({ alpha, forecasts: forecast.quantile }));
  return tune({
    losses: losses.subarray(0, test),
    regimes,
    levels,
    start: validation - firstForecast,
  }, { method, fixed });
}

/** Each day takes the regime of a day drawn from those up to it, so regimes tell nothing. */
function shuffled(regimes: readonly ArrayLike<number>[]): Float64Array[] {
  const random = seededRandom(PLACEBO_SEED);
  const drawn = Float64Array.from(regimes[0], (_, day) => Math.floor(random() * (day + 1)));
  return regimes.map((feature) => drawn.map((day) => feature[day]));
}

/** The settings that a library's method runs with, defaults included. */
export function optionsOf(
  { split, alpha }: Subject,
  { variant, settings }: Run,
): CalibratorOptions {
  const horizon = split.losses.length - split.validation;
  return resolveOptions(methodBehind(variant)!, { alpha, horizon, ...settings });
}

/** A calibrator's bound on each test day. Feedback methods start on the first validation day. */
export function testBounds(subject: Subject, run: Run): Bound[] {
  const { variant } = run;
  const method = methodBehind(variant)!;
  const options = optionsOf(subject, run);
  const history = historyOf(subject, method === "rwc");
  if (variant === "placebo") history.regimes = shuffled(history.regimes!);
  const calibrator = variant === "kernel-only" || variant === "level-only"
    ? online(halfOfRwc(variant, weightingOf({ ...options, window: options.window! })))
    : createCalibrator(method, options);
  const lead = isFeedback(variant) ? subject.split.test - subject.split.validation : 0;
  // These methods learn nothing but their window, so the days before it need not be fed.
  const onlyWindow = lead > 0 || WEIGHTED_METHODS.includes(method);
  const start = history.start - lead;
  const first = onlyWindow ? Math.max(0, start - options.window!) : 0;
  return runCalibrator(calibrator, {
    losses: history.losses.subarray(first),
    forecasts: history.forecasts.subarray(first),
    regimes: history.regimes?.map((feature) => (feature as Float64Array).subarray(first)),
    start: start - first,
  }).slice(lead);
}
