// A series as it was read → the days that a calibration uses.

import { daysBefore } from "../../sources/series.ts";
import type { UserSeries } from "../../sources/user/dataset.ts";
import { quoted } from "../../sources/user/formats/grid.ts";
import { count } from "../../support/format.ts";
import { definedFields } from "../../support/records.ts";
import type { Days } from "./ledger.ts";
import type { RiskOptions } from "../options.ts";

export interface SeriesDays {
  days: Days;
  /** Their places in the series. */
  places: number[];
  /** The user's VaR for the day after them. */
  nextOwn?: number;
  warnings: string[];
}

/** After this many days with no loss at all, too few of the first 250 are left to fit a base on. */
const IDLE_START = 150;

/** `firstKnown` is where an earlier run began. */
export function daysOf(
  series: UserSeries,
  { to, horizon = 1, withRanges, firstKnown }: {
    to?: string;
    horizon?: number;
    withRanges?: boolean;
    firstKnown?: string;
  },
): SeriesDays {
  const [own] = series.bounds;
  const { dates, losses } = series;
  const zeros = losses.findIndex((loss) => loss !== 0);
  const idle = firstKnown
    ? Math.min(Math.max(0, zeros), daysBefore(dates, firstKnown))
    : zeros >= IDLE_START
    ? zeros
    : 0;
  const inSpan = [...dates.keys()].slice(idle).filter((day) => !to || dates[day] <= to);
  const hasVar = (day: number): boolean => !own || own.byDate.has(dates[day]);
  // A loss over several days needs every one of them, whether or not it has a VaR of its own.
  const firstWithVar = inSpan.find(hasVar) ?? Infinity;
  const places = inSpan.filter((day) => horizon > 1 ? day >= firstWithVar : hasVar(day));
  const carried = places.filter((day) => !hasVar(day)).map((day) => dates[day]);
  let latest = 0;
  const following = dates[(places.at(-1) ?? -1) + 1];
  const ranges = withRanges ? series.ranges?.() : undefined;
  const lacking = inSpan.length - places.length;
  return {
    days: definedFields({
      dates: places.map((day) => dates[day]),
      losses: places.map((day) => losses[day]),
      own: own && places.map((day) => latest = own.byDate.get(dates[day]) ?? latest),
      carried: carried.length > 0 ? carried : undefined,
      ranges: ranges && places.map((day) => ranges[day]),
    }),
    places,
    nextOwn: following ? own?.byDate.get(following) : own?.next,
    warnings: [
      ...idle ? [`The first ${count(idle)} days have no gain or loss, and were left out.`] : [],
      ...carried.length > 0
        ? [
          `${
            count(carried.length)
          } day(s) lack a VaR. They count in the ${horizon}-day losses, and are not judged.`,
        ]
        : [],
      ...lacking ? [`${count(lacking)} day(s) lack a VaR, and were left out.`] : [],
    ],
  };
}

/** Says how many of the forecasts in a second file found no day. */
export function leftOverWarnings({ bounds }: UserSeries, { varFile }: RiskOptions): string[] {
  return bounds.filter(({ leftOver }) => varFile && leftOver > 0).map(({ name, leftOver }) =>
    `${count(leftOver)} value(s) of ${quoted(name)} are left over: their days have no loss.`
  );
}
