// The extension's cases → means over their series, each set against GARCH + TWC.
import { daysBefore, daysThrough } from "../../sources/series.ts";
import { mean } from "../../stats/moments.ts";
import { InputError } from "../../support/input_error.ts";
import { where } from "../../support/records.ts";
import type { DailyRecord } from "../models/records.ts";
import { type Contrast, contrast } from "../findings/contrast.ts";
import { aggregatePanel, type PanelRow } from "../findings/panel.ts";
import { resultRowOf } from "../results.ts";
import { testDates } from "../../walk_forward/split.ts";
import type { EraName, Group } from "./eras.ts";

export interface EraSpan {
  era: EraName;
  group: Group;
  series: number;
  first: string;
  last: string;
  days: number;
}

export interface BeyondRow extends PanelRow {
  era: EraName;
  group: Group;
  /** Pinball loss less that of GARCH + TWC. */
  pinballGap: Contrast;
  /** For RWC-HMM: its pinball loss, and its stress-quintile rate, less RWC's. */
  hmmGaps?: Record<"pinball" | "stress", Contrast>;
  /** At 97.5%, for the methods that give an expected shortfall. */
  shortfall?: Record<"averageShortfall" | "fz0" | "z2", number | null>;
  /** In the early era: exceedances a series in October 1987, and the month's mean bound. */
  crash?: Record<"exceedances" | "averageBound", number>;
}

const BENCHMARK = { base: "garch", variant: "twc" };

function crashOf(cases: DailyRecord[]): BeyondRow["crash"] {
  const months = cases.map(({ split: { dates, losses, test }, bounds }) => {
    const [begin, end] = [daysBefore(dates, "1987-10-01"), daysThrough(dates, "1987-10-31")];
    const month = bounds.subarray(begin - test, end - test);
    return [month.filter((bound, day) => losses[begin + day] > bound).length, mean(month)];
  });
  return {
    exceedances: mean(months.map(([n]) => n)),
    averageBound: mean(months.map(([, b]) => b)),
  };
}

function shortfallOf(cases: DailyRecord[]): BeyondRow["shortfall"] {
  const average = (name: "averageShortfall" | "fz0" | "z2"): number | null => {
    const values = cases.map(({ shortfall }) => shortfall![name]);
    return values.every(Number.isFinite) ? mean(values as number[]) : null;
  };
  return { averageShortfall: average("averageShortfall"), fz0: average("fz0"), z2: average("z2") };
}

export function summedUp(
  cases: DailyRecord[],
  { era, group }: Pick<EraSpan, "era" | "group">,
): { span: EraSpan; rows: BeyondRow[] } {
  if (where(cases, BENCHMARK).length === 0) {
    throw new InputError(
      "Models are set against GARCH + TWC here. Add garch to bases and twc to methods.",
    );
  }
  const rows = aggregatePanel(cases.map(resultRowOf)).map((row) => {
    const { alpha, base, variant } = row;
    const first = where(cases, { alpha, base, variant });
    const againstRwc = { first, second: where(cases, { alpha, base, variant: "rwc" }) };
    return {
      era,
      group,
      ...row,
      pinballGap: contrast("pinball", { first, second: where(cases, { alpha, ...BENCHMARK }) }),
      hmmGaps: variant === "rwc-hmm" && againstRwc.second.length > 0
        ? { pinball: contrast("pinball", againstRwc), stress: contrast("stress", againstRwc) }
        : undefined,
      shortfall: first[0].shortfall && shortfallOf(first),
      crash: era === "early" ? crashOf(first) : undefined,
    };
  });
  const dates = testDates(cases[0].split);
  const series = rows[0].series;
  return {
    span: { era, group, series, first: dates[0], last: dates.at(-1)!, days: dates.length },
    rows,
  };
}
