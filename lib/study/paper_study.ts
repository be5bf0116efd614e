// The paper's experiment, under both presets.
import { exceedanceFlags } from "../backtests/exceedances.ts";
import type { MethodName } from "../calibrators/calibrator.ts";
import { resolveOptions } from "../calibrators/registry.ts";
import { FORECASTERS } from "../forecasters/registry.ts";
import { sum } from "../stats/moments.ts";
import { rollingCount } from "../stats/rolling.ts";
import { type Case, runCases, where } from "./cases.ts";
import { claimedContrasts } from "./claimed_contrasts.ts";
import type { StudyData } from "./data.ts";
import type { Engine, Forecasted } from "./engine/engine.ts";
import type { Run } from "./evaluation.ts";
import { inferredSettings, PRESET_NAMES, type PresetName, ROUNDED_AWAY } from "./presets.ts";
import { ALPHAS, PAPER_BASES, PAPER_METHODS, splitSeries, YEAR_DAYS } from "./protocol.ts";
import {
  type Cell,
  type PresetResults,
  type Presets,
  type ResultRow,
  type RollingRow,
  rounded,
} from "./results.ts";
import { sweepRowOf, sweepRuns } from "./sweeps.ts";
import { type Settings, TUNING_GRIDS } from "./tuning.ts";

type Tuning = PresetResults["tuning"];

async function tuneOnIndex(engine: Engine, index: Forecasted[]): Promise<Tuning> {
  const methods = Object.keys(TUNING_GRIDS) as MethodName[];
  const jobs = index.flatMap(({ base, subjects }) =>
    subjects.flatMap((subject) => methods.map((method) => ({ base, subject, method })))
  );
  const grids = await engine.map("Tuning", { name: "tune", inputs: jobs });
  return jobs.flatMap(({ base, subject: { alpha }, method }, i) =>
    grids[i].map((candidate) => ({ base, alpha, method, ...candidate }))
  );
}

function settingsOf(
  cell: Cell,
  { preset, tuning }: { preset: PresetName; tuning: Tuning },
): Settings {
  if (preset === "tuned") return where(tuning, cell)[0]?.settings ?? {};
  const settings = inferredSettings(cell.method, cell);
  return cell.method === "rwc" ? { ...settings, negligibleWeight: ROUNDED_AWAY } : settings;
}

export function resultRowOf({ split, base, alpha, variant, summary }: Case): ResultRow {
  return { series: split.name, base, alpha, variant, ...summary };
}

function rollingRowOf({ split, variant, bounds }: Case): RollingRow {
  const counts = rollingCount(
    exceedanceFlags(split.losses.subarray(split.test), bounds),
    YEAR_DAYS,
  );
  const steps = [...counts.keys()]
    .filter((i) => counts[i] !== counts[i - 1] || i === counts.length - 1)
    .map((i): [string, number] => [split.dates[split.test + YEAR_DAYS - 1 + i], counts[i]]);
  return { variant, steps };
}

export async function runPaperStudy(engine: Engine, data: StudyData): Promise<Presets> {
  const splits = [data.index, ...data.portfolios].map((each) => splitSeries(each, data.periods));
  const [indexSplit] = splits;
  const forecasted = await engine.forecasts(
    "Base forecasts",
    splits.flatMap((split) => PAPER_BASES.map((base) => ({ split, base, alphas: ALPHAS }))),
  );
  const tuning = await tuneOnIndex(engine, where(forecasted, { split: indexSplit }));

  const runsOf = (
    preset: PresetName,
    { split, base, alpha }: Pick<Case, "split" | "base" | "alpha">,
  ): Run[] => {
    const of = (method: MethodName): Settings =>
      settingsOf({ base, alpha, method }, { preset, tuning });
    const swept = split === indexSplit && alpha === ALPHAS[0];
    return [
      { variant: "base", settings: {} },
      ...PAPER_METHODS.map((method) => ({ variant: method, settings: of(method) })),
      ...swept ? sweepRuns({ twc: of("twc"), rwc: of("rwc") }) : [],
    ];
  };
  const allCases = await runCases(engine, {
    stage: "Calibration and backtests",
    forecasted,
    runsFor: (cell) =>
      PRESET_NAMES.flatMap((preset) => runsOf(preset, cell).map((run) => ({ ...run, preset }))),
  });

  const resultsOf = (preset: PresetName): PresetResults => {
    const cases = where(allCases, { preset });
    const index = where(cases, { split: indexSplit });
    const panel = cases.filter(({ split }) => split !== indexSplit);
    const tabled = where(index, { tag: undefined });
    const horizon = indexSplit.losses.length - indexSplit.validation;
    return {
      version: 1,
      preset,
      data: data.provenance,
      periods: data.periods,
      models: PAPER_BASES.map((base) => ({
        base,
        version: FORECASTERS[base].version,
        ...FORECASTERS[base].defaults,
        failedFits: sum(where(forecasted, { base }).map(({ failedFits }) => failedFits)),
      })),
      settings: tabled.filter(({ variant }) => variant !== "base").map((each) => {
        const method = each.variant as MethodName;
        const { alpha, ...settings } = resolveOptions(method, {
          alpha: each.alpha,
          horizon,
          ...each.settings,
        });
        return { base: each.base, alpha, method, settings };
      }),
      tuning,
      index: tabled.map(resultRowOf),
      panel: panel.map(resultRowOf),
      rolling: where(tabled, { base: "garch", alpha: ALPHAS[0] }).map(rollingRowOf),
      sweeps: index.filter(({ tag }) => tag).map(sweepRowOf),
      contrasts: panel.length > 0 ? claimedContrasts({ index, panel }) : null,
    };
  };
  return rounded({ paper: resultsOf("paper"), tuned: resultsOf("tuned") });
}
