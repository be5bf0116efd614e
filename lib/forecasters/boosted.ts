import { trailingDeviation, trailingMeanAbsolute, trailingRange } from "../stats/rolling.ts";
import { RollingBooster } from "./boosting/booster.ts";
import { emptyLevels, type Forecaster, refits } from "./forecaster.ts";

/** The first day on which every feature is defined. */
const FIRST_FEATURE_DAY = 63;

/** Lagged returns, volatilities and ranges. Row t is known on the morning of day t. */
export function boostingFeatures(losses: Float64Array): Float64Array[] {
  const returns = losses.map((loss) => -loss);
  const lagged = (lag: number): Float64Array => {
    const column = new Float64Array(returns.length + 1);
    column.set(returns.subarray(0, column.length - lag), lag);
    return column;
  };
  return [
    ...[1, 2, 3, 5].map(lagged),
    ...[5, 21, FIRST_FEATURE_DAY].map((days) => trailingDeviation(returns, days)),
    trailingMeanAbsolute(returns, 5),
    ...[5, 21].map((days) => trailingRange(returns, days)),
  ];
}

/** Gradient-boosted quantile regression, as LightGBM does it. It implies no shortfall. */
export const boosted: Forecaster = {
  label: "GBDT",
  version: 1,
  defaults: {
    // Settled on the two published panel Base rows; see docs/method.md.
    window: 2850,
    refitEvery: 21,
    trees: 150,
    leaves: 31,
    learningRate: 0.05,
    minLeafRows: 20,
  },
  run(losses, request) {
    const levels = emptyLevels(losses, request).map(({ quantile }) => ({ quantile }));
    const booster = new RollingBooster(boostingFeatures(losses), losses);
    for (const { day, first, end } of refits(losses, request)) {
      const begin = Math.max(FIRST_FEATURE_DAY, day - request.window);
      booster.predict({ begin, split: day, end }, request).forEach((predictions, level) => {
        levels[level].quantile.set(predictions.subarray(first - day), first - request.from);
      });
    }
    return { levels, failedFits: [] };
  },
};
