// The paper's test period, and years that it never saw.
import { daysBefore, daysThrough, type Series } from "../../sources/series.ts";
import { MIN_TEST_DAYS, type Periods } from "../../walk_forward/split.ts";
import { PAPER_PERIODS } from "../assumptions/protocol.ts";

export type EraName = "test" | "after" | "early";
export type Group = "market" | "portfolios";

export const UNSEEN_ERAS: Record<"after" | "early", Periods> = {
  after: { ...PAPER_PERIODS, validation: "2022-01-01", test: "2025-01-01", end: "9999-12-31" },
  early: { start: "1935-01-01", validation: "1947-01-01", test: "1950-01-01", end: "1989-12-31" },
};

/** The series that have every test day of the era, and the era cut to the last day that they share. */
export function covering(
  candidates: Series[],
  era: Periods,
): { series: Series[]; periods: Periods } {
  const testDays = ({ dates }: Series, end: string): number =>
    daysThrough(dates, end) - daysBefore(dates, era.test);
  const long = candidates
    .filter((each) => each.dates[0] <= era.start && testDays(each, era.end) >= MIN_TEST_DAYS);
  const [end] = [era.end, ...long.map(({ dates }) => dates.at(-1)!)].sort();
  const most = Math.max(...long.map((each) => testDays(each, end)));
  return { series: long.filter((each) => testDays(each, end) === most), periods: { ...era, end } };
}
