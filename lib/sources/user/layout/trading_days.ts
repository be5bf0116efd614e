// Time stamps → trading days. Local midnight east of Greenwich, written in UTC, falls on the day before.
import { InputError } from "../../../support/input_error.ts";
import { dateInZone } from "../../../support/time_zone.ts";
import { inDateOrder, type Row } from "./columns.ts";

const MINUTE = 60_000;
const DAY = 86_400_000;
/** In minutes after 00:00 UTC: New Zealand's midnight comes first, and central Europe's from 22:00. */
const EARLIEST_MIDNIGHT = 11 * 60;
const EUROPEAN_MIDNIGHT = 22 * 60;
/** In any other zone, or with none written, only a late hour suggests a midnight; earlier ones are times of closing. */
const UNMARKED_MIDNIGHT = 21 * 60;

function minutesOf(time: string): number {
  const [hours, minutes, seconds] = time.match(/\d+/g)!.map(Number);
  const halfDay = /[ap]/.test(time) ? hours % 12 + (time.includes("p") ? 12 : 0) : hours;
  return 60 * halfDay + minutes + (seconds ?? 0) / 60;
}

function mayBeMidnight({ time, offset }: Row): boolean {
  if (!time) return false;
  const inUtc = minutesOf(time) - (offset ?? 0);
  return inUtc % 15 === 0 && inUtc < 24 * 60 &&
    inUtc >= (offset === 0 ? EARLIEST_MIDNIGHT : UNMARKED_MIDNIGHT);
}

/** Whether the late stamps are midnights: then some fall on Sundays, and none on Fridays. */
function areMidnights(late: Row[], name: string): boolean {
  const on = (weekday: number): number =>
    late.filter(({ date }) => new Date(date).getUTCDay() === weekday).length;
  const [sundays, fridays] = [on(0), on(5)];
  if (sundays > 3 * fridays) return true;
  const doubtful = fridays <= 3 * sundays &&
    late.every(({ time, offset }) => offset === 0 && minutesOf(time!) >= EUROPEAN_MIDNIGHT);
  if (!doubtful) return false;
  throw new InputError(
    `column ${name} is stamped at ${late[0].time} UTC, as on line ${
      late[0].line
    }. That may be the next day's ` +
      "local midnight, and the weekdays do not tell. Pass --time-zone Europe/Berlin (or yours), or --time-zone UTC.",
  );
}

/** One column's rows under their trading days. `known` is what an earlier file of the same kind showed. */
export function onTradingDays(
  rows: Row[],
  { name, timeZone, known }: { name: string; timeZone?: string; known?: boolean },
): { rows: Row[]; midnights: boolean; notes: string[] } {
  if (timeZone) {
    const moved = rows.map((row) => {
      if (!row.time) return row;
      const instant = Date.parse(row.date) + MINUTE * (minutesOf(row.time) - (row.offset ?? 0));
      return { ...row, date: dateInZone(instant, timeZone) };
    });
    const note = rows.some(({ time }) => time)
      ? `Time stamps are taken as UTC unless they say otherwise, and dated in ${timeZone}.`
      : "The dates have no time of day, so --time-zone changes nothing.";
    return { rows: inDateOrder(moved), midnights: false, notes: [note] };
  }
  const late = rows.filter(mayBeMidnight);
  if (late.length === 0 || !(known ?? areMidnights(late, name))) {
    return { rows, midnights: false, notes: [] };
  }
  const moved = rows.map((row) =>
    mayBeMidnight(row)
      ? { ...row, date: new Date(Date.parse(row.date) + DAY).toISOString().slice(0, 10) }
      : row
  );
  const note =
    `Stamps such as ${late[0].date} ${
      late[0].time
    } fall on Sundays and not on Fridays, so they are ` +
    "taken as local midnight, and moved to the next day (--time-zone says otherwise).";
  return { rows: inDateOrder(moved), midnights: true, notes: [note] };
}
