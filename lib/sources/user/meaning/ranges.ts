// The day's high and low, on the same adjustment as the close.
import type { DayRange } from "../../../calibrators/calibrator.ts";
import { InputError } from "../../../support/input_error.ts";
import { lowest } from "../../../support/records.ts";
import { rangeOf, type Series } from "../../series.ts";
import { type Column, siblingsOf } from "../layout/columns.ts";
import { roleOf } from "../layout/names.ts";
import { columnValues, type Reading } from "../layout/values.ts";

/** A sibling column's numbers by date, or none if it cannot be read. */
export function numbersByDate(
  column: Column,
  reading: Reading,
  midnights?: boolean,
): Map<string, number> {
  try {
    const { rows, numbers } = columnValues(column, reading, midnights);
    return new Map(rows.map(({ date }, i) => [date, numbers[i]]));
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  }
}

export function priceColumns(columns: Column[]): Column[] {
  return columns.filter(({ field }) =>
    ["adjusted", "close", "last", "price"].includes(roleOf(field)!)
  );
}

/**
 * High and low are often unadjusted where the close is adjusted. So they are measured against
 * whichever close lies between them, and that ratio is applied to the day's return.
 */
export function rangesOf(
  column: Column,
  { series, reading, midnights }: { series: Series; reading: Reading; midnights: boolean },
): (DayRange | null)[] | undefined {
  const siblings = siblingsOf(column, reading.table);
  const [high, low] = (["high", "low"] as const).map((role) =>
    siblings.find(({ field }) => roleOf(field) === role)
  );
  if (!high || !low) return undefined;
  const read = (each: Column): Map<string, number> => numbersByDate(each, reading, midnights);
  const [highs, lows] = [read(high), read(low)];
  // A few new rows fit either close, and must be read as the long history was.
  const isAdjusted = ({ field }: Column): number => Number(roleOf(field) === "adjusted");
  const readings = priceColumns([column, ...siblings]).sort((a, b) => isAdjusted(a) - isAdjusted(b))
    .map(read).map((closes) =>
      series.dates.map((date, day) =>
        rangeOf(
          { high: highs.get(date)!, low: lows.get(date)!, close: closes.get(date)! },
          series.losses[day],
        )
      )
    );
  return readings.length > 0 ? lowest(readings, (days) => -days.filter(Boolean).length) : undefined;
}
