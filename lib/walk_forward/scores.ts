// Daily bounds → the test period's summary.
import { bootstrapInterval } from "../backtests/bootstrap.ts";
import { conditionalCoverage, independence } from "../backtests/christoffersen.ts";
import { dynamicQuantile } from "../backtests/dynamic_quantile.ts";
import { asymptotic, type CoverageTest } from "../backtests/exceedances.ts";
import { kupiec } from "../backtests/frequency.ts";
import { quintileRates } from "../backtests/quintiles.ts";
import { pinballLosses } from "../backtests/scoring.ts";
import { meanFz0, SHORTFALL_ALPHA } from "../backtests/shortfall.ts";
import type { Bound } from "../calibrators/calibrator.ts";
import { valuesOf } from "./walk.ts";
import { exceedanceFlags, flaggedDays } from "../stats/flags.ts";
import { mean } from "../stats/moments.ts";
import { quantileSorted } from "../stats/quantile.ts";
import { type Run, type Subject, testBounds } from "./bounds.ts";
import { judgedOf, judgedValues, testLosses, testQuintiles } from "./split.ts";

/** The test period's results. Rates are fractions, and `null` is "not defined". */
export interface Summary {
  /** The days that were judged. */
  days: number;
  /** The losses above their bound. */
  exceedances: number;
  /** Their share of the days. */
  rate: number;
  /** The lower end of its 95% block-bootstrap interval. */
  rateLow: number | null;
  /** The upper end. */
  rateHigh: number | null;
  /** The mean bound. */
  averageBound: number;
  /** The mean pinball loss. */
  pinball: number;
  /** The rate in the calmest fifth of the days. */
  q1: number | null;
  /** In the second fifth. */
  q2: number | null;
  /** In the third. */
  q3: number | null;
  /** In the fourth. */
  q4: number | null;
  /** In the most volatile fifth. */
  q5: number | null;
  /** The mean distance of those five from α. */
  regimeMae: number;
  /** The largest such distance. */
  regimeMaxDev: number;
  /** Kupiec's asymptotic p-value. */
  kupiecP: number | null;
  /** That of Christoffersen's test of independence. */
  independenceP: number | null;
  /** That of his test of conditional coverage. */
  conditionalP: number | null;
  /** That of the DQ test. */
  dqP: number | null;
  /** The median n_eff. */
  effectiveSizeMedian: number | null;
  /** Its 10th percentile. */
  effectiveSizeP10: number | null;
  /** The median τ. */
  memoryMedian: number | null;
  /** The share of days on which the largest score was used. */
  saturatedShare: number | null;
  /** The share of days on which the kernel was dropped. */
  fallbackShare: number | null;
}

export interface ShortfallSummary {
  averageShortfall: number;
  fz0: number | null;
  /** Acerbi and Székely's Z₂. */
  z2: number;
}

export interface Outcome {
  summary: Summary;
  /** At 97.5%, from the methods that give an expected shortfall. */
  shortfall?: ShortfallSummary;
  /** The bound on each judged day. */
  bounds: Float64Array;
  /** The places in `bounds` of the days on which the kernel was dropped. */
  fallbackDays: number[];
}

type Diagnostics = Pick<Summary, `${string}${"Median" | "P10" | "Share"}` & keyof Summary>;

const NO_DIAGNOSTICS: Diagnostics = {
  effectiveSizeMedian: null,
  effectiveSizeP10: null,
  memoryMedian: null,
  saturatedShare: null,
  fallbackShare: null,
};

function diagnosticsOf(issued: Bound[]): Diagnostics {
  const sizes = valuesOf(issued, "effectiveSize").sort();
  return {
    effectiveSizeMedian: quantileSorted(sizes, 0.5),
    effectiveSizeP10: quantileSorted(sizes, 0.1),
    memoryMedian: quantileSorted(valuesOf(issued, "memory").sort(), 0.5),
    saturatedShare: issued.filter(({ saturated }) => saturated).length / issued.length,
    fallbackShare: issued.filter(({ fallback }) => fallback).length / issued.length,
  };
}

function shortfallSummary(
  losses: Float64Array,
  days: { bounds: Float64Array; shortfalls: Float64Array; alpha: number },
): ShortfallSummary {
  const { bounds, shortfalls, alpha } = days;
  const ratios = losses.map((loss, day) => loss > bounds[day] ? loss / shortfalls[day] : 0);
  return {
    averageShortfall: mean(shortfalls),
    fz0: meanFz0(losses, days),
    z2: 1 - mean(ratios) / alpha,
  };
}

/** The outcome of any bounds, one for each judged day. It has no diagnostics. */
export function outcomeOf(
  { split, alpha }: Pick<Subject, "split" | "alpha">,
  { bounds, shortfalls }: { bounds: Float64Array; shortfalls?: Float64Array },
): Outcome {
  const losses = testLosses(split);
  const design = { alpha, bounds };
  const flags = exceedanceFlags(losses, bounds);
  const observed = flaggedDays(flags);
  const interval = bootstrapInterval([flags]);
  const byVolatility = quintileRates(flags, { quintiles: testQuintiles(split), alpha });
  const [q1, q2, q3, q4, q5] = byVolatility.rates;
  const pValueOf = (test: CoverageTest): number | null =>
    asymptotic(test.on(design)(observed)).pValue;
  const summary: Summary = {
    days: losses.length,
    exceedances: observed.length,
    rate: observed.length / losses.length,
    rateLow: interval?.[0] ?? null,
    rateHigh: interval?.[1] ?? null,
    averageBound: mean(bounds),
    pinball: mean(pinballLosses(losses, design)),
    ...{ q1, q2, q3, q4, q5 },
    regimeMae: byVolatility.meanError,
    regimeMaxDev: byVolatility.maxError,
    kupiecP: pValueOf(kupiec),
    independenceP: pValueOf(independence),
    conditionalP: pValueOf(conditionalCoverage),
    dqP: pValueOf(dynamicQuantile),
    ...NO_DIAGNOSTICS,
  };
  const shortfall = shortfalls && alpha === SHORTFALL_ALPHA
    ? shortfallSummary(losses, { ...design, shortfalls })
    : undefined;
  return { summary, bounds, shortfall, fallbackDays: [] };
}

/** Runs the bare base or one of the library's methods, and judges it. */
export function evaluate(subject: Subject, run: Run): Outcome {
  const { split, forecast } = subject;
  if (run.variant === "base") {
    const [bounds, shortfalls] = [forecast.quantile, forecast.shortfall].map((days) => {
      const end = split.losses.length - split.firstForecast;
      return days && judgedValues(split, days.slice(split.test - split.firstForecast, end));
    });
    return outcomeOf(subject, { bounds: bounds!, shortfalls });
  }
  const issued = judgedOf(split, testBounds(subject, run));
  const shortfalls = issued[0].shortfall === undefined ? undefined : valuesOf(issued, "shortfall");
  const outcome = outcomeOf(subject, { bounds: valuesOf(issued), shortfalls });
  return {
    ...outcome,
    summary: { ...outcome.summary, ...diagnosticsOf(issued) },
    fallbackDays: [...issued.keys()].filter((day) => issued[day].fallback),
  };
}
