// E-backtesting (Wang, Wang and Ziegel, arXiv 2209.00991): bet against the model each day. Against
// a right model no bet gains on average, so the wealth reaches 20 with a chance of 5% at most,
// however long and however often one looks.

import { sum } from "../stats/moments.ts";

export const ALARM_EVIDENCE = 20;

/**
 * We do not know how wrong a model is, so four bets run side by side. Each day, one risks k·α of its
 * wealth (λ in the paper) on an exceedance. That grows fastest if the true rate is (k + 1)·α, so these
 * values of k suit a model that is exceeded 2, 3, 5 or 9 times as often as it should be.
 */
const STAKES = [1, 2, 4, 8];
const LARGEST_STAKE = 0.5;
/**
 * A bet that ran through years of a good model has lost most of its wealth, and would be slow to see
 * a late break. So the wealth joins the bets a little each day: 80% of it within ten years.
 */
const EARLY_DAYS = 2520;
const EARLY_SHARE = 0.8;
/** Keeps the wealth finite. Giving wealth away never makes an alarm more likely. */
const LARGEST_WEALTH = 1e15;

/** Forecasts of one level, with an ES or without. */
export interface Forecast {
  alpha: number;
  bounds: ArrayLike<number>;
  shortfalls?: ArrayLike<number>;
}

/** The wealth that has not begun to bet after so many days. */
function waiting(days: number): number {
  if (days <= EARLY_DAYS) return 1 - EARLY_SHARE * days / EARLY_DAYS;
  const tail = (1 - EARLY_SHARE) * EARLY_DAYS / EARLY_SHARE;
  return (1 - EARLY_SHARE) * tail / (tail + days - EARLY_DAYS);
}

/** Its mean is 1 under a right model. */
function eValue(loss: number, { forecast, day }: { forecast: Forecast; day: number }): number {
  const { alpha, bounds, shortfalls } = forecast;
  if (!(loss > bounds[day])) return 0;
  const expected = shortfalls ? shortfalls[day] - bounds[day] : 0;
  return expected > 0 ? (loss - bounds[day]) / expected / alpha : 1 / alpha;
}

/**
 * The evidence after each day: the wealth, split evenly among the forecasts and the stakes. Losses
 * over several days overlap, so each set of days that do not has its own share, and the best counts.
 */
export function evidenceAgainst(
  losses: number[],
  { forecasts, horizon = 1 }: { forecasts: Forecast[]; horizon?: number },
): number[] {
  const bets = forecasts.length * STAKES.length;
  const wealths = Array.from({ length: horizon }, () => new Float64Array(bets));
  const totals = Array(horizon).fill(1);
  return losses.map((loss, day) => {
    const wealth = wealths[day % horizon];
    const round = Math.floor(day / horizon);
    const left = waiting((round + 1) * horizon);
    const joining = (waiting(round * horizon) - left) / bets;
    let bet = 0;
    for (const forecast of forecasts) {
      const e = eValue(loss, { forecast, day });
      for (const multiple of STAKES) {
        const stake = Math.min(multiple * forecast.alpha, LARGEST_STAKE);
        wealth[bet] = Math.min((wealth[bet] + joining) * (1 - stake + stake * e), LARGEST_WEALTH);
        bet++;
      }
    }
    totals[day % horizon] = sum(wealth) + left;
    return horizon === 1 ? totals[0] : Math.max(...totals) / horizon;
  });
}
