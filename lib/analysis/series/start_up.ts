// A short history. The base needs 250 days and the calibrator 250 more, so until then the bound
// comes from a rule that needs no base, and passes to the calibrator a little each day.

import type { Bound, CalibratorState, Rule } from "../../calibrators/calibrator.ts";
import { online } from "../../calibrators/online.ts";
import { ruleOf } from "../../calibrators/registry.ts";
import { runCalibrator } from "../../walk_forward/walk.ts";
import { baseForecasts, firstDays, type Issue, type Ledger, regimesOf } from "./ledger.ts";

/** Two refits before the usual first forecast, so that the base keeps its schedule. */
export const FIRST_EARLY_DAY = 208;
export const PRIMING_DAYS = 250;

function mixed(start: Bound, { later, share }: { later: Bound; share: number }): Bound {
  const mix = (name: "value" | "shortfall"): number =>
    (1 - share) * start[name]! + share * later[name]!;
  const { shortfall: _, ...diagnostics } = share < 0.5 ? start : later;
  return {
    ...diagnostics,
    value: mix("value"),
    ...later.shortfall !== undefined && { shortfall: mix("shortfall") },
  };
}

/** A rule that is fed from the series' first day, and hands over to `later` from `firstForecast` on. */
function startingUp(
  { method, options }: CalibratorState,
  firstForecast: number,
): Pick<Rule<unknown>, "bound" | "learn"> {
  const { alpha, days = 1, compounded = 1 } = options;
  // With a forecast of zero, `scaled` is filtered historical simulation on its own volatilities.
  const start = ruleOf({ method: "scaled", options: { alpha, decay: 0, days, compounded } });
  const later = ruleOf({ method, options });
  let learned = 0;
  return {
    bound: (day) =>
      mixed(start.bound({ forecast: 0 }), {
        later: later.bound(day),
        share: Math.max(0, learned - firstForecast) / PRIMING_DAYS,
      }),
    learn(day, loss, { range }) {
      start.learn({ forecast: 0 }, loss, {});
      if (learned++ >= firstForecast) later.learn(day, loss, { range });
    },
  };
}

/** For each track, the days from `FIRST_EARLY_DAY` until the calibrator is primed, or through tomorrow. */
export function earlyDays(ledger: Ledger, nextOwn?: number): Issue[][] {
  const { plan, tracks } = ledger;
  const days = firstDays(ledger, plan.start - 1);
  const first = Math.min(FIRST_EARLY_DAY, plan.firstForecast);
  const early = { ...plan, firstForecast: first, start: FIRST_EARLY_DAY };
  const { levels } = baseForecasts(days, {
    plan: early,
    alphas: tracks.map(({ alpha }) => alpha),
    from: first,
    nextOwn: ledger.own?.[days.losses.length] ?? nextOwn,
  });
  const regimes = regimesOf(Float64Array.from(days.losses), early);
  return tracks.map(({ calibrator }, i) => {
    const { quantile, shortfall } = levels[i];
    const forecasts = [...Array(first).fill(0), ...quantile];
    const history = { ...days, forecasts, regimes, start: FIRST_EARLY_DAY };
    return runCalibrator(online(startingUp(calibrator, plan.firstForecast)), history)
      .map((bound, i) => ({
        base: forecasts[FIRST_EARLY_DAY + i],
        baseShortfall: shortfall?.[FIRST_EARLY_DAY + i - first],
        bound,
      }));
  });
}
