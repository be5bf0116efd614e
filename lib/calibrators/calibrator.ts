import type { z } from "../support/schema.ts";

/** What is known on the morning of a day. */
export interface Day {
  /** The base model's (1 − α) quantile of the day's loss. */
  forecast: number;
  /** The day's regime features (z), in standard deviations. Only `rwc` reads them. */
  regime?: readonly number[];
}

/** A calibrated bound on one day's loss. */
export interface Bound {
  /** The VaR (U). A loss above it is an exceedance. */
  value: number;
  /** Expected shortfall at the same α. No conformal guarantee covers it; feedback methods lack it. */
  shortfall?: number;
  /** How many equally weighted scores the weights are worth (n_eff). */
  effectiveSize: number;
  /** The scores' weighted mean age in days (τ). */
  memory: number;
  /** The level asked for more than the scores hold (ρ = 1), so the largest one was used. */
  saturated: boolean;
  /** The regime kernel left too few scores and was dropped for the day. */
  fallback: boolean;
}

/** The name of a calibration method. */
export type MethodName = "swc" | "aci" | "dtaci" | "pid" | "twc" | "rwc" | "scaled";

/** A calibrator's whole state, as plain JSON. */
export interface CalibratorState {
  /** The version of this format. */
  version: 1;
  /** The method. */
  method: MethodName;
  /** Its settings, with the defaults filled in. An infinite bandwidth is `null`. */
  options: Record<string, number | null>;
  /** What it has learned. The contents depend on the method. */
  learned: unknown;
  /** The day that was issued and is not yet observed, if any. */
  pending?: Day;
}

/** An online calibrator. It issues a day's bound first, and only then sees that day's loss. */
export interface Calibrator {
  /** Today's bound. With no scores yet it is the base forecast, marked as saturated. */
  issue(day: Day): Bound;
  /** Takes in the loss of the day that was issued last. */
  observe(loss: number): void;
  /** Takes in a past day for which no bound was issued: it fills the window, with no feedback. */
  prime(day: Day, loss: number): void;
  /** The state, for `restoreCalibrator`. */
  state(): CalibratorState;
}

/** The settings of all methods. Each method reads those that apply to it. */
export interface CalibratorOptions {
  /** The target exceedance rate (α), such as 0.01. */
  alpha: number;
  /** How many past scores are kept (m). */
  window?: number;
  /** `twc`, `rwc`, `scaled`: a score's weight falls by this rate a day (λ). */
  decay?: number;
  /** `rwc`: the width of the regime kernel (h), in standard deviations. May be `Infinity`. */
  bandwidth?: number;
  /** `rwc`: below this effective size the kernel is dropped for the day (n_min). Default 50. */
  minEffectiveSize?: number;
  /** `twc`, `rwc`: on saturated days, top scores with this share of the weight are ignored. Default 0. */
  negligibleWeight?: number;
  /** `aci`: how far one day moves the level (γ). Default 0.005. */
  step?: number;
  /** `pid`: the number of days over which its integrator is meant to work (T). Default 3,502. */
  horizon?: number;
}

/** The part that each method supplies; `online.ts` adds the checks and the order of calls. */
export interface Rule<Learned> {
  /** Must not change anything that a second call for the same day would see. */
  bound(day: Day): Bound;
  /** `issued` is absent while priming. */
  learn(day: Day, loss: number, issued?: Bound): void;
  save(): Learned;
}

export interface Method<Options = unknown, Learned = unknown> {
  label: string;
  /** It learns from the bounds that it issued, so priming is not the same as running it. */
  feedback?: true;
  /** Fills in the defaults, and drops the settings of other methods. */
  options: z.ZodType<Options>;
  learned: z.ZodType<Learned>;
  rule(options: Options, learned?: Learned): Rule<Learned>;
}
