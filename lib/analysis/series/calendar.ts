// Which weekdays a series should have had, by its own calendar.
import { dayNumber, isIsoDate } from "../../sources/series.ts";

const DAY_MILLISECONDS = 86_400_000;
const YEARS_COMPARED = 3;
/** Days from Easter Sunday: Maundy Thursday to Easter Monday, Ascension and Whit Monday. */
const AROUND_EASTER = [-3, -2, 1, 39, 50];

const dateOf = (day: number): Date => new Date(day * DAY_MILLISECONDS);
const dayOf = (year: number, month: number, date: number): number =>
  Date.UTC(year, month, date) / DAY_MILLISECONDS;
const isWeekday = (day: number): boolean => dateOf(day).getUTCDay() % 6 !== 0;

/** Easter Sunday, by Oudin's rule. */
function easter(year: number): number {
  const [golden, century] = [year % 19, Math.floor(year / 100)];
  const epact =
    (century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25) + 19 * golden + 15) %
    30;
  const fullMoon = dayOf(year, 2, 21) + epact -
    Number(epact === 29 || (epact === 28 && golden > 10));
  return fullMoon + 7 - dateOf(fullMoon).getUTCDay();
}

/** The ways in which a holiday on `day` could recur: each gives its day in any year. */
function recurrences(day: number): ((year: number) => number)[] {
  const date = dateOf(day);
  const [month, number, weekday] = [date.getUTCMonth(), date.getUTCDate(), date.getUTCDay()];
  const firstFrom = (start: number): number =>
    start + (weekday - dateOf(start).getUTCDay() + 7) % 7;
  const fromEaster = day - easter(date.getUTCFullYear());
  const isLast = dateOf(day + 7).getUTCMonth() !== month;
  // A holiday on a weekend is often kept on the Friday before, or the Monday after.
  const shifts = weekday === 5 ? [0, 1] : weekday === 1 ? [0, -1, -2] : [0];
  return [
    ...shifts.map((shift) => (year: number) => dayOf(year, month, number + shift)),
    (year) => firstFrom(dayOf(year, month, 1 + 7 * Math.floor((number - 1) / 7))),
    ...isLast ? [(year: number) => firstFrom(dayOf(year, month + 1, 1) - 7)] : [],
    ...AROUND_EASTER.includes(fromEaster) ? [(year: number) => easter(year) + fromEaster] : [],
  ];
}

/** The weekdays after `after` and before `before`, but for those on which `dates` show the market closed in earlier years. */
export function unexplainedWeekdays(
  dates: string[],
  { after, before }: { after: string; before: string },
): string[] {
  if (!isIsoDate(after) || dayNumber(before) - dayNumber(after) < 2) return [];
  const open = new Set(dates.map(dayNumber));
  const [first, last] = [dayNumber(dates[0]), dayNumber(after)];
  const usualWeekdays = new Set(
    dates.slice(-60).map((date) => dateOf(dayNumber(date)).getUTCDay()),
  );
  const isHoliday = (day: number): boolean =>
    recurrences(day).some((dayIn) => {
      const earlier = Array.from({ length: YEARS_COMPARED }, (_, i) =>
        dayIn(dateOf(day).getUTCFullYear() - 1 - i))
        .filter((each) =>
          each > first && each < last && isWeekday(each)
        );
      return earlier.length > 0 && earlier.every((each) => !open.has(each));
    });
  const days = Array.from({ length: dayNumber(before) - last - 1 }, (_, i) => last + 1 + i);
  return days.filter((day) =>
    (dates.length < 10 ? isWeekday(day) : usualWeekdays.has(dateOf(day).getUTCDay())) &&
    !isHoliday(day)
  )
    .map((day) => dateOf(day).toISOString().slice(0, 10));
}

export function dayAfter(date: string): string {
  return dateOf(dayNumber(date) + 1).toISOString().slice(0, 10);
}
