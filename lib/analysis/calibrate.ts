// Data and options → each series' next VaR and its record.

import { CALIBRATORS } from "../calibrators/registry.ts";
import {
  type Data,
  type Dataset,
  eachUsable,
  type Inferred,
  readDataset,
  type UserSeries,
} from "../sources/user/dataset.ts";
import { quoted } from "../sources/user/formats/grid.ts";
import { levelInName } from "../sources/user/layout/names.ts";
import { levelLabel } from "../support/format.ts";
import { InputError } from "../support/input_error.ts";
import { where } from "../support/records.ts";
import { alphaOf, checked } from "../support/schema.ts";
import { DETAILED_SERIES, worstFirst } from "./book/book.ts";
import {
  analysesOf,
  calibrateSeries,
  type SeriesJob,
  type SeriesOutcome,
} from "./series/calibrate_series.ts";
import { momentsAfter } from "./book/contributions.ts";
import { inspectionOf } from "./inspect.ts";
import { type CalibrateOptions, calibrateSchema, horizonFor, readingOptions } from "./options.ts";
import { methodOf, requireCoherent } from "./series/planning.ts";
import { nextState, resumedOptions, type State } from "./daily_job/resume.ts";
import { daysOf, leftOverWarnings } from "./series/series_days.ts";
import type { Analysis, Inspection, SeriesAnalysis } from "./types.ts";

export interface CalibrationContext {
  state?: State;
  /** In a large book, only the worst series keep their daily arrays. */
  lean?: boolean;
  /** Runs the jobs, on workers perhaps. By default they run here, in turn. */
  runJobs?(jobs: SeriesJob[]): Promise<SeriesOutcome[]>;
}

function jobOf(
  series: UserSeries,
  { options, stored, lean }: Pick<SeriesJob, "options" | "stored" | "lean">,
): SeriesJob {
  const { name, title, origin, bounds: [own] } = series;
  const withRanges = CALIBRATORS[methodOf(options)].readsRanges;
  const { places, warnings, ...read } = daysOf(series, {
    to: options.to,
    horizon: options.horizon,
    withRanges,
    firstKnown: stored?.dates[0],
  });
  const counted = stored?.moments ? stored.dates.at(-1)! : "";
  return {
    ...{ name, title, origin, ...read, stored, lean },
    options: { ...options, varFile: undefined },
    warnings: [...warnings, ...leftOverWarnings(series, options)],
    money: series.meaning.units === "money",
    ownName: own?.name,
    horizon: horizonFor(series, options),
    moments: momentsAfter(stored?.moments, {
      series,
      days: places.filter((day) => series.dates[day] > counted),
    }),
  };
}

/** The options with the user's VaR column, if it was found by its name, and the level in that name. */
function withOwnColumn(options: CalibrateOptions, { series: [series] }: Dataset): CalibrateOptions {
  if (series.bounds.length === 0) return options;
  const [{ name }] = series.bounds;
  const named = levelInName(name);
  if (named && options.level === undefined) {
    series.notes.push(
      `The level ${levelLabel(alphaOf(named))} is taken from the name ${quoted(name)}.`,
    );
  }
  const varColumns = options.varColumns ?? series.bounds.map((bound) => bound.name);
  return { ...options, varColumns, level: options.level ?? named };
}

/** The series that the state holds, or all. */
function wantedSeries(dataset: Dataset, state?: State): UserSeries[] {
  if (!state) return dataset.series;
  return eachUsable(state.ledgers, {
    read({ name }) {
      const series = dataset.series.find((each) => each.name === name);
      if (series) return series;
      throw new InputError(
        `${dataset.name} lacks the series ${quoted(name)} that the state holds. Add it.`,
      );
    },
    strict: false,
    warnings: dataset.warnings,
  });
}

/** Runs the worst series again, and keeps their days this time. */
function withWorstInFull(all: SeriesAnalysis[], jobs: SeriesJob[]): SeriesAnalysis[] {
  const worst = worstFirst(all).slice(0, DETAILED_SERIES);
  return all.map((series) => {
    if (!worst.includes(series)) return series;
    const [job] = where(jobs, { name: series.name });
    return where(analysesOf({ ...job, lean: false }).analyses, { level: series.level })[0];
  });
}

type Request = CalibrationContext & { options: CalibrateOptions };

/** Reads the data. The file's cells, which are large, are let go when this returns. */
async function prepared(
  data: Data,
  { options: given, state, lean }: Request,
): Promise<
  { jobs: SeriesJob[]; input: Inspection; options: CalibrateOptions; inferred: Inferred }
> {
  checked(calibrateSchema, given, "calibrate");
  const resumed = state ? resumedOptions(state, given) : given;
  requireCoherent(resumed);
  const dataset = await readDataset(data, { ...readingOptions(resumed), known: state?.inferred });
  const options = withOwnColumn(resumed, dataset);
  requireCoherent(options);
  const { warnings } = dataset;
  const isLarge = dataset.series.length > DETAILED_SERIES;
  const jobs = eachUsable(wantedSeries(dataset, state), {
    read: (series) =>
      jobOf(series, {
        options,
        lean: lean && isLarge,
        stored: state?.ledgers.find(({ name }) => name === series.name),
      }),
    strict: false,
    warnings,
  });
  return { jobs, input: inspectionOf(dataset), options, inferred: dataset.inferred };
}

/** The analysis, and with the option `state`, the new state if there is anything to save. */
export async function calibrateData(
  data: Data,
  request: Request,
): Promise<{ analysis: Analysis; state?: State }> {
  const { state, runJobs } = request;
  const { jobs, input, options, inferred } = await prepared(data, request);
  const { warnings } = input;
  const outcomes = await runJobs?.(jobs) ?? jobs.map(calibrateSeries);
  const results = eachUsable(jobs, {
    read(_, i) {
      const outcome = outcomes[i];
      if ("fault" in outcome) throw new InputError(outcome.fault);
      return outcome;
    },
    strict: false,
    warnings,
  });
  const ledgers = results.flatMap(({ ledger }) => ledger ?? []);
  const series = results.flatMap(({ analyses }) => analyses);
  return {
    analysis: { input, series: jobs[0].lean ? withWorstInFull(series, jobs) : series },
    state: ledgers.length > 0 ? nextState(state, { options, ledgers, inferred }) : undefined,
  };
}
