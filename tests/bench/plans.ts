// The work of each case. Both sides get the same plan.
import { CALIBRATORS } from "../../lib/calibrators/registry.ts";
import type { Settings } from "../../lib/calibrators/settings.ts";
import { gridOf } from "../../lib/walk_forward/tuning.ts";
import type { BaseName, MethodName } from "../../lib/core.ts";
import type { Run } from "../../lib/walk_forward/bounds.ts";
import type { StudyData } from "../../lib/study/data/french_data.ts";
import { inferredSettings } from "../../lib/study/assumptions/presets.ts";
import { PAPER_ALPHAS, PAPER_BASES, PAPER_METHODS } from "../../lib/study/assumptions/protocol.ts";
import { type Split, splitSeries } from "../../lib/walk_forward/split.ts";

/** Three stages, each spread over the cores. Later ones name a forecast and a level by number. */
export interface Plan {
  splits: Split[];
  alphas: number[];
  forecasts: { split: number; base: BaseName }[];
  tunings: { forecast: number; level: number; method: MethodName; grid: Settings[] }[];
  evaluations: { forecast: number; level: number; runs: Run[] }[];
}

const GBDT_REFITS = 36;

/** The index and the first portfolio; of the sample, a long and a short position. */
export function twoSeries({ index, portfolios, periods }: StudyData): Split[] {
  const second = portfolios[0] ??
    { ...index, name: `short ${index.name}`, losses: index.losses.map((x) => -x) };
  return [index, second].map((series) => splitSeries(series, periods));
}

export function forecastsOf(splits: Split[], bases: BaseName[]): Plan {
  const forecasts = bases.flatMap((base) => splits.map((_, split) => ({ split, base })));
  return { splits, alphas: PAPER_ALPHAS, forecasts, tunings: [], evaluations: [] };
}

export function lastRefits(splits: Split[], refits: number): Split[] {
  return splits.map((split) => ({
    ...split,
    firstForecast: split.losses.length - 21 * refits + 1,
  }));
}

/** The study tunes six cells for its seventeen series, so a slice of two series tunes one. */
export function studyOf(splits: Split[], bases = PAPER_BASES.toReversed()): Plan {
  const plan = forecastsOf(splits, bases);
  const tunings = PAPER_METHODS.filter((method) => CALIBRATORS[method].tuned)
    .map((method) => ({ forecast: 0, level: 0, method, grid: gridOf(method) }));
  const evaluations = plan.forecasts.flatMap(({ base }, forecast) =>
    PAPER_ALPHAS.map((alpha, level) => {
      const runs = PAPER_METHODS.map((variant) => ({
        variant,
        settings: inferredSettings(variant, { base, alpha }),
      }));
      return { forecast, level, runs: [{ variant: "base" as const, settings: {} }, ...runs] };
    })
  );
  return { ...plan, tunings, evaluations };
}

export function casesOf(splits: Split[]): Record<string, Plan> {
  const grids = [0, 1].flatMap((forecast) =>
    [0, 1].map((level) => ({ forecast, level, method: "rwc" as const, grid: gridOf("rwc") }))
  );
  return {
    study: studyOf(splits),
    gbdt: forecastsOf(lastRefits(splits, GBDT_REFITS), ["gbdt"]),
    garch: forecastsOf(splits, ["garch"]),
    rwc: { ...forecastsOf(splits, ["hs"]), tunings: grids },
  };
}
