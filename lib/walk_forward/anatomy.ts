// One day's weighted quantile, taken apart.
import type { Bound } from "../calibrators/calibrator.ts";
import { dayOf, type History } from "./walk.ts";
import { correctedLevel, WeightedScores, type Weighting } from "../calibrators/weighted_scores.ts";

export interface Anatomy extends Omit<Bound, "value" | "shortfall"> {
  /** Each score's two factors and their product, youngest first. */
  recency: Float64Array;
  similarity: Float64Array;
  weights: Float64Array;
  totalWeight: number;
  level: number;
  /** The largest scores, descending, and the share of the weight on each and all above it. */
  topScores: number[];
  topShares: number[];
  forecast: number;
  buffer: number;
}

const TOP_SCORES = 15;

/** Prepares the morning of `day`; the result takes it apart under any weighting of that window. */
export function anatomist(
  history: Omit<History, "start">,
  { day, window }: { day: number; window: number },
): (weighting: Weighting) => Anatomy {
  const past = new WeightedScores(window);
  for (let t = Math.max(0, day - window); t < day; t++) {
    const { forecast, regime } = dayOf(history, t);
    past.push(history.losses[t] - forecast, regime);
  }
  const { forecast, regime = [] } = dayOf(history, day);
  past.weights.focus(regime);
  const { size, sorted } = past.scores;
  const ranks = Array.from({ length: Math.min(TOP_SCORES, size) }, (_, i) => size - 1 - i);
  return (weighting) => {
    const { recency, kernel, sums: { total } } = past.weigh(weighting);
    const weights = recency.slice(0, size).map((weight, i) => weight * kernel[i]);
    const { value, shortfall: _, ...diagnostics } = past.quantile(weighting);
    let above = 0;
    return {
      recency: recency.slice(0, size),
      similarity: kernel.slice(0, size),
      weights,
      totalWeight: total,
      level: weighting.correction === false
        ? 1 - weighting.alpha
        : correctedLevel(weighting.alpha, total),
      topScores: ranks.map((rank) => sorted[rank]),
      topShares: ranks.map((rank) => (above += weights[past.scores.ageAt(rank) - 1]) / total),
      forecast,
      buffer: value,
      ...diagnostics,
    };
  };
}
