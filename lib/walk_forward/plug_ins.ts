// A researcher's own base, calibrator or feature: a plain function of the past.
import type { Calibrator } from "../calibrators/calibrator.ts";
import { online } from "../calibrators/online.ts";
import type { LevelForecast } from "../forecasters/forecaster.ts";
import { InputError, messageOf } from "../support/input_error.ts";
import type { Split } from "./split.ts";

/** What a calibrator knows on the morning of a day. The arrays are copies, oldest first. */
export interface Morning {
  /** The earlier losses that have a forecast. */
  losses: number[];
  /** The base's forecast of each. */
  forecasts: number[];
  /** The regime of each: its standardised features. */
  regimes: (readonly number[])[];
  /** Today's forecast. */
  forecast: number;
  /** Today's regime. */
  regime: readonly number[];
  /** The target exceedance rate. */
  alpha: number;
}

/** A calibrator of one's own. */
export interface MethodPlugIn {
  /** Its name in tables and legends. */
  name: string;
  /** Today's VaR. */
  bound(morning: Morning): number;
}

/** A base forecaster of one's own. */
export interface BasePlugIn {
  /** Its name in tables and legends. */
  name: string;
  /** The (1 − α) quantile of today's loss, from a copy of all earlier losses, oldest first. */
  forecast(past: { losses: number[]; alpha: number }): number;
}

/** A regime feature, or a feature of the booster. */
export interface FeaturePlugIn {
  /** Its name in captions. */
  name: string;
  /** Today's value, from a copy of all earlier losses, oldest first. */
  feature(past: { losses: number[] }): number;
}

/** A feature may come and go in these first days, when there are too few losses to compute it. */
const SETTLING_DAYS = 21;

/** The result of `call`, or an error that says whose it is, and where. */
function answerOf(
  call: () => unknown,
  { name, split, day }: { name: string; split: Split; day: number },
): number | InputError {
  let fault: string;
  try {
    const value = call();
    if (Number.isFinite(value)) return value as number;
    fault = `returned ${typeof value === "string" ? JSON.stringify(value) : String(value)}`;
  } catch (error) {
    fault = `threw "${messageOf(error)}"`;
  }
  return new InputError(
    `The plug-in "${name}" ${fault} for ${split.name} on ${split.dates[day]}. ` +
      "Make it return a finite number on every day.",
  );
}

function required(answer: number | InputError): number {
  if (answer instanceof InputError) throw answer;
  return answer;
}

export function plugInForecasts(
  plugIn: BasePlugIn,
  { split, alpha }: { split: Split; alpha: number },
): LevelForecast {
  const all = Array.from(split.losses);
  const quantile = new Float64Array(all.length - split.firstForecast).map((_, i) => {
    const day = split.firstForecast + i;
    const call = (): number => plugIn.forecast({ losses: all.slice(0, day), alpha });
    return required(answerOf(call, { name: plugIn.name, split, day }));
  });
  return { quantile };
}

/** Each day's value, and the first day that has one. It must have one from the first forecast on. */
export function plugInFeature(
  plugIn: FeaturePlugIn,
  split: Split,
): { values: Float64Array; first: number } {
  const all = Array.from(split.losses);
  const values = new Float64Array(all.length + 1);
  let first = 1;
  for (let day = 1; day < all.length; day++) {
    const call = (): number => plugIn.feature({ losses: all.slice(0, day) });
    const answer = answerOf(call, { name: plugIn.name, split, day });
    const starting = day <= SETTLING_DAYS || (day === first && day < split.firstForecast);
    if (answer instanceof InputError && starting) first = day + 1;
    else values[day] = required(answer);
  }
  return { values: values.fill(0, 0, first), first };
}

/** The plug-in as an online calibrator, to be fed from the split's first forecast on. */
export function plugInCalibrator(
  plugIn: MethodPlugIn,
  { split, alpha }: { split: Split; alpha: number },
): Omit<Calibrator, "state"> {
  const losses: number[] = [];
  const forecasts: number[] = [];
  const regimes: (readonly number[])[] = [];
  return online({
    bound({ forecast, regime = [] }) {
      const days = losses.length;
      // Copying takes most of the time, so only what the plug-in asks for is copied.
      const copies: Partial<Morning> = {};
      const morning = {
        get losses(): number[] {
          return copies.losses ??= losses.slice(0, days);
        },
        get forecasts(): number[] {
          return copies.forecasts ??= forecasts.slice(0, days);
        },
        get regimes(): (readonly number[])[] {
          return copies.regimes ??= regimes.slice(0, days);
        },
        forecast,
        regime: [...regime],
        alpha,
      };
      const place = { name: plugIn.name, split, day: split.firstForecast + days };
      const value = required(answerOf(() => plugIn.bound(morning), place));
      return { value, effectiveSize: 0, memory: 0, saturated: false, fallback: false };
    },
    learn({ forecast, regime = [] }, loss) {
      losses.push(loss);
      forecasts.push(forecast);
      regimes.push(Object.freeze(regime));
    },
  });
}
