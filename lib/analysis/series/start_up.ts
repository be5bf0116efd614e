// A short history. The base needs 250 days and the calibrator 250 more, so until then the bound
// comes from a rule that needs no base, and passes to the calibrator a little each day.

import type { Bound } from "../../calibrators/calibrator.ts";
import { ruleOf } from "../../calibrators/registry.ts";
import { dayOf } from "../../walk_forward/loop.ts";
import { baseForecasts, firstDays, type Issue, type Ledger, regimesFrom } from "./ledger.ts";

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
  const regimes = regimesFrom(Float64Array.from(days.losses), { plan: early, from: first });
  return tracks.map(({ alpha, calibrator: { method, options } }, i) => {
    const { days: span = 1, compounded = 1 } = options;
    // With a forecast of zero, `scaled` is filtered historical simulation on its own volatilities.
    const startUp = ruleOf({
      method: "scaled",
      options: { alpha, decay: 0, days: span, compounded },
    });
    const later = ruleOf({ method, options });
    const { quantile, shortfall } = levels[i];
    const found: Issue[] = [];
    for (let day = 0; day <= days.losses.length; day++) {
      const morning = dayOf({ losses: days.losses, forecasts: quantile, regimes }, day - first);
      if (day >= FIRST_EARLY_DAY) {
        const share = Math.max(0, day - plan.firstForecast) / PRIMING_DAYS;
        const bound = mixed(startUp.bound({ forecast: 0 }), { later: later.bound(morning), share });
        found.push({ base: morning.forecast, baseShortfall: shortfall?.[day - first], bound });
      }
      if (day === days.losses.length) break;
      startUp.learn({ forecast: 0 }, days.losses[day], {});
      if (day >= plan.firstForecast) {
        later.learn(morning, days.losses[day], { range: days.ranges?.[day] ?? undefined });
      }
    }
    return found;
  });
}
