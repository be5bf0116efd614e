// The user's own VaR, from run to run.
import type { UserSeries } from "../../sources/user/dataset.ts";
import type { OwnForecast } from "../../sources/user/meaning/own_forecasts.ts";
import { differs } from "./history.ts";

export interface OwnHistory {
  /** The series that it is for. */
  series: string;
  byDate: [date: string, value: number][];
  /** The VaR for the trading day after each of these dates, where no row has yet claimed it. */
  pending: [after: string, value: number][];
}

/** `read` is the series as the file has it, and `dates` and `missing` are those of its whole history. */
export function joinedOwn(
  stored: OwnHistory | undefined,
  { read, dates, missing, to = "~" }: {
    read: UserSeries;
    dates: string[];
    missing: string[];
    to?: string;
  },
): { own: OwnHistory; forecast: OwnForecast; revised: string[] } {
  const [given] = read.bounds;
  const byDate = new Map(stored?.byDate);
  const pending = new Map(stored?.pending);
  const revised: string[] = [];
  const taken = read.dates.filter((date) => date <= to);
  for (const date of taken.filter((date) => given.byDate.has(date))) {
    const [now, then] = [given.byDate.get(date)!, byDate.get(date)];
    if (then !== undefined && differs(now, { then })) revised.push(date);
    if (then === undefined || revised.at(-1) === date) byDate.set(date, now);
  }
  const next = taken.length < read.dates.length
    ? given.byDate.get(read.dates[taken.length])
    : given.next;
  if (next !== undefined && taken.length > 0) pending.set(taken.at(-1)!, next);
  for (const [after, value] of pending) {
    const date = dates[dates.indexOf(after) + 1];
    if (!date || missing.some((gap) => gap > after && gap < date)) continue;
    if (!byDate.has(date)) byDate.set(date, value);
    pending.delete(after);
  }
  const own = {
    series: read.name,
    byDate: [...byDate].sort(([a], [b]) => a < b ? -1 : 1),
    pending: [...pending],
  };
  return { own, forecast: { ...given, byDate, next: pending.get(dates.at(-1)!) }, revised };
}
