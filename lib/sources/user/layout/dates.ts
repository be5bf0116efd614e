// Dates in any usual spelling. The order of day and month is settled for the column as a whole.
import { InputError } from "../../../support/input_error.ts";
import { dayNumber, isoDate } from "../../series.ts";
import { type Cell, plain, quoted } from "../formats/grid.ts";
import { DATE_ORDERS, type DateOrder } from "../options.ts";

/** A date's three numbers as written, and the orders that its spelling allows. */
export interface Stamp {
  parts: [number, number, number];
  orders: readonly DateOrder[];
  time?: string;
  /** Of the time from UTC, in minutes, if the stamp says. */
  offset?: number;
}

const POSITIONS: Record<DateOrder, number[]> = { ymd: [0, 1, 2], dmy: [2, 1, 0], mdy: [2, 0, 1] };
const YEAR_FIRST: DateOrder[] = ["ymd"];
const TIME =
  /(?:t|[ ,_]+)(\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([ap]\.?m\.?)? ?(z|[a-z]{2,5})? ?([+-]\d\d(:?\d\d)?)?$/;
const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "pl", "sv", "cs", "tr", "ru"];
/** A two-digit year is placed so that the column ends before this one. */
const CENTURY_PIVOT = 2050;
export const EXCEL_DAY_OF_1970 = 25_569;

let words: Map<string, number> | undefined;

/** Month names by their numbers, and as 0 the words that may be passed over. */
function dateWords(): Map<string, number> {
  if (words) return words;
  const found = new Map<string, number>([["sept", 9], ["sep", 9], ["mrz", 3]]);
  const add = (text: string, value: number): void => {
    const word = plain(text).match(/\p{L}{2,}/gu)?.findLast((part) => part !== "de") ?? "";
    if (!found.has(word)) found.set(word, value);
  };
  for (const field of ["month", "weekday"]) {
    for (const language of LANGUAGES) {
      for (const style of ["long", "short"]) {
        const day = field === "month" ? { day: "numeric" as const } : {};
        const format = new Intl.DateTimeFormat(language, {
          [field]: style,
          timeZone: "UTC",
          ...day,
        });
        for (let i = 0; i < 12; i++) {
          if (field === "month") add(format.format(Date.UTC(2001, i, 15)), i + 1);
          else add(format.format(Date.UTC(2001, 0, i + 1)), 0);
        }
      }
    }
  }
  for (const filler of "st nd rd th er de of the 年 月 日 년 월 일".split(" ")) {
    found.set(plain(filler), 0);
  }
  return words = found;
}

type Clock = Pick<Stamp, "time" | "offset">;

function yearFirst(parts: Stamp["parts"], clock: Clock = {}): Stamp {
  return { parts, orders: YEAR_FIRST, ...clock };
}

function clockOf(match: RegExpMatchArray | null): Clock {
  if (!match) return {};
  const [, time, halfDay = "", zone = "", shift] = match;
  const [hours, minutes = 0] = shift?.match(/\d\d/g)?.map(Number) ?? [];
  const named = /^(z|utc|gmt)$/.test(zone) ? 0 : undefined;
  return {
    time: time + halfDay,
    offset: shift ? (shift[0] === "-" ? -1 : 1) * (60 * hours + minutes) || 0 : named,
  };
}

/** What a cell says if it is spelled like a date. The day may still not exist. */
export function stampOf(cell: Cell | undefined): Stamp | undefined {
  const raw = String(cell ?? "");
  if (raw.length < 6 || raw.length > 60) return undefined;
  const compact = raw.match(/^([12]\d{3})-?([01]\d)-?([0-3]\d)(?:\.0+)?$/);
  if (compact) return yearFirst([+compact[1], +compact[2], +compact[3]]);
  if (/^-?\d+\.\d+$/.test(raw)) return undefined;
  const lower = plain(raw).replace(/^(?:'|=")|"$/g, "");
  const clock = lower.match(TIME);
  const text = lower.slice(0, clock?.index);
  const time = clockOf(clock);
  if (text !== raw && /^\d{8}$/.test(text)) {
    const stamp = stampOf(text);
    return stamp && { ...stamp, ...time };
  }
  if (/^\d+$|^[+-]|^\d+,\d+[.,]\d+$|[^\p{L}\d .,/\-–‑'()]/u.test(text)) return undefined;
  const numbers = text.match(/\d+/g) ?? [];
  if (numbers.length < 2 || numbers.length > 3) return undefined;
  if (numbers.some((digits) => digits.length === 3 || digits.length > 4)) return undefined;
  const meanings = text.match(/\p{L}+/gu)?.map((word) => dateWords().get(word)) ?? [];
  if (meanings.includes(undefined)) return undefined;
  const [first, second, third] = numbers.map(Number);
  const longFirst = numbers[0]!.length === 4;
  if (numbers.length === 2) {
    const month = meanings.findLast(Boolean);
    if (!month) return undefined;
    if (longFirst) return yearFirst([first, month, second], time);
    return { parts: [first, month, second], orders: ["dmy"], ...time };
  }
  if (longFirst) return yearFirst([first, second, third], time);
  const orders = third > 99 ? DATE_ORDERS.slice(0, 2) : DATE_ORDERS;
  return { parts: [first, second, third], orders, ...time };
}

export function looksLikeDate(cell: Cell | undefined): boolean {
  const stamp = stampOf(cell);
  return !!stamp && stamp.orders.some((order) => datesUnder([stamp], order)[0]);
}

/** Bare digits such as 31012024, a spreadsheet's day number, or Unix time in any unit. */
export function stampOfSerial(cell: Cell | undefined): Stamp | undefined {
  const digits = String(cell).match(/^(\d\d)(\d\d)(\d\d|\d{4})$/);
  if (digits) return stampOf(digits.slice(1).join("/"));
  let value = Number(String(cell).replace(",", "."));
  const isSerial = value >= 5000 && value < 80_000;
  if (isSerial) value = (value - EXCEL_DAY_OF_1970) * 86_400;
  else if (!(value >= 1e8 && value < 1e19)) return undefined;
  while (value > 1e10) value /= 1000;
  const iso = new Date(Math.round(value) * 1000).toISOString();
  return yearFirst([+iso.slice(0, 4), +iso.slice(5, 7), +iso.slice(8, 10)], {
    time: iso.slice(11, 19),
    offset: isSerial ? undefined : 0,
  });
}

function datesUnder(stamps: Stamp[], order: DateOrder): (string | undefined)[] {
  let previous: number | undefined;
  let latest = 0;
  const days = stamps.map(({ parts, orders }) => {
    const [y, m, d] = POSITIONS[orders.includes(order) ? order : orders[0]];
    const short = parts[y] < 100;
    // A two-digit year takes the century that puts it nearest to the row before.
    const century = short ? 100 * Math.round(((previous ?? 2000) - parts[y]) / 100) : 0;
    previous = parts[y] + century;
    latest = Math.max(latest, previous);
    return { year: previous, month: parts[m], day: parts[d], short };
  });
  const shift = 100 * Math.floor((CENTURY_PIVOT - 1 - latest) / 100);
  const allShort = days.every(({ short }) => short);
  return days.map(({ year, month, day }) => isoDate(year + (allShort ? shift : 0), month, day));
}

/** The days from the earliest date to the latest. A wrong order scatters daily rows over decades. */
function spanOf(dates: string[]): number {
  const sorted = dates.toSorted();
  return dayNumber(sorted.at(-1)!) - dayNumber(sorted[0]);
}

export interface DatedCell {
  stamp: Stamp;
  cell: Cell;
  /** Its place in the grid, and its line in the file. */
  row: number;
  line: number;
}

/** The ISO dates of a column, and the order that was used if the spelling left a choice. */
export function resolveDates(
  cells: DatedCell[],
  chosen?: DateOrder,
): { dates: string[]; order?: DateOrder } {
  const stamps = cells.map(({ stamp }) => stamp);
  const open = stamps.find(({ orders }) => orders.length > 1);
  const readings = (open ? chosen ? [chosen] : open.orders : YEAR_FIRST).map((order) => {
    const dates = datesUnder(stamps, order);
    return { order, dates, valid: dates.filter(Boolean).length };
  }).sort((a, b) => b.valid - a.valid);
  const broken = readings[0].dates.indexOf(undefined);
  if (broken >= 0) {
    const how = open ? ` when read as ${readings[0].order}, like the other rows` : "";
    throw new InputError(
      `line ${cells[broken].line}: ${quoted(cells[broken].cell)} is no real date${how}. ` +
        `Correct it${open ? ", or set --date-order" : ""}.`,
    );
  }
  let whole = readings.filter(({ valid }) => valid === cells.length) as {
    order: DateOrder;
    dates: string[];
  }[];
  const ymd = whole.find(({ order }) => order === "ymd");
  if (ymd && whole.length > 1 && cells.length > 2) {
    const others = whole.filter((reading) => reading !== ymd);
    whole = others.every(({ dates }) => spanOf(ymd.dates) < spanOf(dates)) ? [ymd] : others;
  }
  for (const rival of whole.slice(1)) {
    const row = rival.dates.findIndex((date, i) => date !== whole[0].dates[i]);
    if (row < 0) continue;
    throw new InputError(
      `its dates are ambiguous: ${quoted(cells[row].cell)} on line ${cells[row].line} may be ` +
        `${whole[0].dates[row]} or ${rival.dates[row]}, and no row shows whether the day or the ` +
        `month comes first. Pass --date-order ${whole[0].order} or --date-order ${rival.order}.`,
    );
  }
  return { dates: whole[0].dates, order: open && whole[0].order };
}
