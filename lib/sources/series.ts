import type { DayRange } from "../calibrators/calibrator.ts";
import { z } from "../support/schema.ts";

/** One series of daily losses, oldest first. */
export interface Series {
  /** The column or portfolio that it came from. */
  name: string;
  /** ISO dates, ascending. */
  dates: string[];
  /** Each day's loss: minus the simple return, or minus the P&L. */
  losses: Float64Array;
}

/** A series, with each day's high and low if its file has them. */
export interface RangedSeries extends Series {
  /** `null` on a day that has none. */
  ranges?: (DayRange | null)[];
}

/** The day's high and low, from the prices and the day's loss. They must hold the close. */
export function rangeOf(
  { high, low, close }: Record<"high" | "low" | "close", number>,
  loss: number,
): DayRange | null {
  // Prices are rounded, so a close may lie this far outside its own range.
  const rounding = 1e-3;
  const [above, below] = [high / close, low / close];
  if (!(above > below && below > 0 && above >= 1 - rounding && below <= 1 + rounding)) return null;
  const growth = 1 - loss;
  return { high: growth * Math.max(1, above) - 1, low: growth * Math.min(1, below) - 1 };
}

/** A file that a study read. Publishers revise their files, so results record which one it was. */
export interface SourceFile {
  /** Its name. */
  file: string;
  /** The database that it says it comes from. */
  vintage: string;
  /** Its checksum. */
  sha256: string;
  /** Its first date. */
  first: string;
  /** Its last date. */
  last: string;
}

/** How many of the ascending ISO dates are before `date`. */
export function daysBefore(dates: readonly string[], date: string): number {
  const index = dates.findIndex((day) => day >= date);
  return index < 0 ? dates.length : index;
}

export function daysThrough(dates: readonly string[], date: string): number {
  return dates.findLastIndex((day) => day <= date) + 1;
}

/** The ISO date, or `undefined` if there is no such day. */
export function isoDate(year: number, month: number, day: number): string | undefined {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? 28 + Number(leap) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  if (!(year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= length)) {
    return undefined;
  }
  return `${year}-${month < 10 ? "0" : ""}${month}-${day < 10 ? "0" : ""}${day}`;
}

export function isIsoDate(text: string): boolean {
  const [year, month, day] = text.split("-").map(Number);
  return isoDate(year, month, day) === text;
}

export const dateSchema: z.ZodType<string> = z.custom<string>(
  (value) => typeof value === "string" && isIsoDate(value),
  { error: "must be a date written as 2024-01-31" },
);

/** The series of a book share their dates, and parsing is slow. */
const dayNumbers = new Map<string, number>();

/** Days since 1970-01-01. */
export function dayNumber(date: string): number {
  if (!dayNumbers.has(date)) dayNumbers.set(date, Date.parse(date) / 86_400_000);
  return dayNumbers.get(date)!;
}

/** The French library's codes for a missing value. */
export const FRENCH_MISSING: number[] = [-99.99, -999];
