// One series' calibration. It is a worker's job, so all that goes in and out is plain data.

import type { Horizon } from "../../stats/horizon.ts";
import { count } from "../../support/format.ts";
import { InputError } from "../../support/input_error.ts";
import { definedFields } from "../../support/records.ts";
import { alphaOf } from "../../support/schema.ts";
import type { Moments } from "../book/contributions.ts";
import { issuedOf } from "./issued.ts";
import { advance, type Ledger } from "./ledger.ts";
import { type CalibrateOptions, levelsOf } from "../options.ts";
import { emptyLedger } from "./planning.ts";
import { joinDays } from "../daily_job/resume.ts";
import type { SeriesDays } from "./series_days.ts";
import { summaryOf } from "./summary.ts";
import type { SeriesAnalysis } from "../types.ts";

export interface SeriesJob extends Omit<SeriesDays, "places"> {
  name: string;
  title: string;
  /** The date of the first price. */
  origin?: string;
  money: boolean;
  ownName?: string;
  horizon: Horizon;
  moments?: Moments;
  options: CalibrateOptions;
  stored?: Ledger;
  /** Leave out the daily arrays, which would fill the memory on a large book. */
  lean?: boolean;
}

/** A fault in the series is an outcome, since it must not stop the others. */
export type SeriesOutcome = { ledger?: Ledger; analyses: SeriesAnalysis[] } | { fault: string };

/** Of the dates it keeps the first and the last. */
function withoutDays(analysis: SeriesAnalysis): SeriesAnalysis {
  const { dates, models, shortfalls, diagnostics: _, ...rest } = analysis;
  return {
    ...rest,
    dates: [dates[0], dates.at(-1)!],
    losses: [],
    models: models.map((model) => ({
      ...model,
      bounds: [],
      monitor: { ...model.monitor, daily: [] },
    })),
    shortfalls: shortfalls.map((shortfall) => ({ ...shortfall, bounds: [], values: [] })),
  };
}

export function analysesOf(job: SeriesJob): Exclude<SeriesOutcome, { fault: string }> {
  const { name, options, stored, horizon, days: read } = job;
  const days = stored ? joinDays(stored, { ...read, origin: job.origin }) : read;
  const isCurrent = read.dates.at(-1) === days.dates.at(-1);
  const nextOwn = isCurrent ? job.nextOwn : undefined;
  const advanced = advance(stored ?? emptyLedger(days, { name, options, horizon }), {
    days,
    nextOwn,
  });
  const ledger = definedFields({ ...advanced.ledger, moments: job.moments });
  const issued = issuedOf(ledger, { tomorrow: advanced.tomorrow, nextOwn, value: options.value });
  const analyses = levelsOf(options).map((level) => {
    const baseCarriedForward = !!days.own && nextOwn === undefined;
    const analysis = summaryOf(ledger, {
      ...job,
      issued,
      alpha: alphaOf(level),
      baseCarriedForward,
    });
    const { choices, warnings } = analysis;
    if (stored) {
      choices.push(`Took in ${count(days.dates.length - stored.dates.length)} new day(s).`);
    }
    if (!isCurrent) {
      warnings.push(`The state already runs to ${days.dates.at(-1)}, past this input.`);
    }
    warnings.push(...job.warnings);
    if (options.from && ledger.dates[issued.start - 1] >= options.from) {
      warnings.push(
        `No bound was issued before ${
          ledger.dates[issued.start]
        }, so the evaluation starts later than --from.`,
      );
    }
    return job.lean ? withoutDays(analysis) : analysis;
  });
  return { ledger: options.state ? ledger : undefined, analyses };
}

export function calibrateSeries(job: SeriesJob): SeriesOutcome {
  try {
    return analysesOf(job);
  } catch (error) {
    if (error instanceof InputError) return { fault: error.message };
    throw error;
  }
}
