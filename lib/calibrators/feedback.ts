// What the feedback methods have in common.
import { clamp } from "../stats/moments.ts";
import { countBelow } from "../stats/quantile.ts";
import type { SortedWindow } from "../stats/sorted_window.ts";
import { alphaSchema, z } from "../support/schema.ts";
import type { Bound } from "./calibrator.ts";
import { SETTINGS } from "./settings.ts";

export const feedbackOptions = z.object({
  alpha: alphaSchema,
  window: SETTINGS.window.schema.default(252),
});

/** The steps γ of the eight ACI experts that DtACI and AgACI combine. */
export const STEPS: number[] = Array.from({ length: 8 }, (_, k) => 0.001 * 2 ** k);

/** β: the highest level whose bound would still have held. */
export function levelThatHeld(score: number, scores: SortedWindow): number {
  return (scores.size - countBelow(scores.sorted, score)) / scores.size;
}

/** A bound with the diagnostics of an equally weighted window. */
export function unweightedBound(value: number, scores: SortedWindow): Bound {
  const { size } = scores;
  const memory = size === 0 ? 0 : (size + 1) / 2;
  return { value, effectiveSize: size, memory, saturated: size === 0, fallback: false };
}

/** The forecast plus the ⌈(1 − level)·n⌉-th smallest of the n scores, with no n + 1 correction. */
export function boundAtLevel(
  forecast: number,
  { scores, level }: { scores: SortedWindow; level: number },
): Bound {
  const rank = Math.max(1, Math.min(scores.size, Math.ceil((1 - level) * scores.size)));
  const bound = unweightedBound(forecast + (scores.sorted[rank - 1] ?? 0), scores);
  bound.saturated = rank >= scores.size;
  return bound;
}

/** Keeps a level in [floor, 0.2], widened where α itself is near or past those limits. */
export function levelKeeper(alpha: number, floor: number): (level: number) => number {
  const low = Math.min(floor, alpha / 10);
  const high = Math.max(0.2, 2 * alpha);
  return (level) => clamp(level, [low, high]);
}
