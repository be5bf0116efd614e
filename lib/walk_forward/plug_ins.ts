// A researcher's own base or feature: a plain function of the past.
import type { LevelForecast } from "../forecasters/forecaster.ts";
import { InputError, messageOf } from "../support/input_error.ts";
import type { Split } from "./split.ts";

/** What a base or a feature knows on the morning of a day. */
export interface Past {
  /** A copy of all earlier losses, oldest first. */
  losses: number[];
  /** Today's date. */
  date: string;
  /** The series' name. */
  series: string;
}

/** A base forecaster of one's own. */
export interface BasePlugIn {
  /** Its name in tables and legends. */
  name: string;
  /** The (1 − α) quantile of today's loss. */
  forecast(past: Past & { alpha: number }): number;
}

/** A regime feature, or a feature of the booster. */
export interface FeaturePlugIn {
  /** Its name in captions. */
  name: string;
  /** Today's value. */
  feature(past: Past): number;
}

/** A feature may come and go in these first days, when there are too few losses to compute it. */
const SETTLING_DAYS = 21;

/** A plug-in is asked again about this many mornings, to see whether it keeps state. */
const MORNINGS_ASKED_AGAIN = 20;

/** Whose call it is, and for which day. */
export interface Place {
  name: string;
  split: Split;
  day: number;
}

function faultAt({ name, split, day }: Place, fault: string): InputError {
  return new InputError(
    `The plug-in "${name}" ${fault} for ${split.name} on ${split.dates[day]}. ` +
      "Make it work on every day, and give a finite number.",
  );
}

/** The result of `call`. If it throws, the error says whose call it was, and where. */
export function calling<Result>(call: () => Result, place: Place): Result {
  try {
    return call();
  } catch (error) {
    throw faultAt(place, `threw "${messageOf(error)}"`);
  }
}

/** The same for a call that must give a finite number. */
export function numberFrom(call: () => unknown, place: Place): number {
  const value = calling(call, place);
  if (Number.isFinite(value)) return value as number;
  throw faultAt(
    place,
    `returned ${typeof value === "string" ? JSON.stringify(value) : String(value)}`,
  );
}

/** Whether `ask` repeats some of its `answers`. Going backward upsets any state that it keeps. */
export function repeatsItself(answers: ArrayLike<number>, ask: (place: number) => number): boolean {
  const stride = Math.ceil(answers.length / MORNINGS_ASKED_AGAIN);
  try {
    for (let place = answers.length - 1; place > 0; place -= stride) {
      if (ask(place) !== answers[place]) return false;
    }
    return ask(0) === answers[0];
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function pastOf(split: Split): (day: number) => Past {
  const all = Array.from(split.losses);
  return (day) => ({ losses: all.slice(0, day), date: split.dates[day], series: split.name });
}

/** A function from a place among the forecasts to the plug-in's forecast there. */
export function forecasterOf(
  plugIn: BasePlugIn,
  { split, alpha }: { split: Split; alpha: number },
): (place: number) => number {
  const past = pastOf(split);
  return (place) => {
    const day = split.firstForecast + place;
    return numberFrom(() => plugIn.forecast({ ...past(day), alpha }), {
      name: plugIn.name,
      split,
      day,
    });
  };
}

export function plugInForecasts(
  plugIn: BasePlugIn,
  { split, alpha }: { split: Split; alpha: number },
): LevelForecast {
  const ask = forecasterOf(plugIn, { split, alpha });
  return {
    quantile: new Float64Array(split.losses.length - split.firstForecast).map((_, place) =>
      ask(place)
    ),
  };
}

/**
 * Each day's value, the first day that has one, and whether the plug-in repeats its answers. It must
 * have a value from the first forecast on.
 */
export function plugInFeature(
  plugIn: FeaturePlugIn,
  split: Split,
): { values: Float64Array; first: number; steady: boolean } {
  const past = pastOf(split);
  const ask = (day: number): number =>
    numberFrom(() => plugIn.feature(past(day)), { name: plugIn.name, split, day });
  const all = split.losses;
  const values = new Float64Array(all.length + 1);
  let first = 1;
  for (let day = 1; day < all.length; day++) {
    try {
      values[day] = ask(day);
    } catch (error) {
      const starting = day <= SETTLING_DAYS || (day === first && day < split.firstForecast);
      if (!starting) throw error;
      first = day + 1;
    }
  }
  const steady = repeatsItself(values.subarray(first, -1), (place) => ask(first + place));
  return { values: values.fill(0, 0, first), first, steady };
}
