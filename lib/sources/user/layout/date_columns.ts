// Which columns hold dates, and which other columns each of them dates.
import { count } from "../../../support/format.ts";
import { InputError } from "../../../support/input_error.ts";
import { type Cell, isBlank } from "../formats/grid.ts";
import { looksLikeDate, type Stamp, stampOf, stampOfSerial } from "./dates.ts";
import { namesDates, wordsOf } from "./names.ts";
import { isNumber } from "./numbers.ts";

export type StampReader = (cell: Cell | undefined) => Stamp | undefined;

/** The columns `begin … end − 1`, dated by `column`. */
export interface DatedBlock {
  column: number;
  read: StampReader;
  begin: number;
  end: number;
}

const SNIFFED_ROWS = 400;
const MOST_COLUMNS = 20_000;
/** Dates that say something about a row, and do not date the columns after them. */
const OTHER_DATES =
  /\b(settle\w*|expir\w*|matur\w*|close time|end|ex|pay\w*|record|next|prev\w*|updated?|created|as of|value date|report\w*|delivery)\b/;

/** How many different dates the column holds; none, if it is mostly other numbers. */
function dateCount(cells: Cell[], test: (cell: Cell) => unknown): number {
  const dates = cells.filter(test);
  return dates.length > 0 && dates.length > cells.filter(isNumber).length / 2
    ? new Set(dates).size
    : 0;
}

export function datedBlocks(rows: Cell[][]): DatedBlock[] {
  const head = rows.slice(0, SNIFFED_ROWS).filter((row) => !isBlank(row));
  const width = Math.max(0, ...head.map((row) => row.length));
  if (width > MOST_COLUMNS) {
    throw new InputError(
      `a line has ${count(width)} fields, and at most ${
        count(MOST_COLUMNS)
      } are read. Give one row for each day, and one column for each series.`,
    );
  }
  const columns = Array.from({ length: width }, (_, j) => head.map((row) => row[j]));
  const texts = columns.map((cells) =>
    cells.slice(0, 50).filter((cell) =>
      typeof cell === "string" && cell.length < 30 && /\p{L}/u.test(cell)
    ) as string[]
  );

  let read: StampReader = stampOf;
  let counts = columns.map((cells) => dateCount(cells, looksLikeDate));
  if (counts.every((count) => count === 0)) {
    if (
      head.filter((row) => /^(19|20)\d\d[-/mq]\d\d?$|^(19|20)\d\d[01]\d$/i.test(`${row[0]}`))
        .length > head.length / 2
    ) {
      throw new InputError("it is not daily: its dates name months or quarters. Give daily data.");
    }
    read = stampOfSerial;
    counts = columns.map((cells, j) =>
      texts[j].some(namesDates) ? dateCount(cells, stampOfSerial) : 0
    );
  }
  // Distinct values count, so that a column holding one "as of" date loses to the real one.
  const most = Math.max(0, ...counts);
  if (most === 0) return [];
  const main = counts.findIndex((count) => count >= 0.9 * most);

  const hasValues = (begin: number, end: number): boolean =>
    columns.slice(begin, end).some((cells, j) =>
      counts[begin + j] === 0 && cells.filter(isNumber).length > 1
    );
  const isOwnCalendar = (j: number): boolean =>
    counts[j] > 2 && counts[j] >= 0.9 * columns[j].filter(read).length &&
    !texts[j].some((text) => OTHER_DATES.test(wordsOf(text)));
  const dating = [...counts.keys()].filter((j) => j === main || isOwnCalendar(j));
  // Dates stand before their values, unless the last ones have none after them.
  const datesLast = !hasValues(dating.at(-1)!, width) && hasValues(0, dating[0]);
  const used = dating.filter((j, i) =>
    datesLast
      ? hasValues(dating[i - 1] ?? 0, j)
      : i === 0 || (hasValues(dating[i - 1], j) && hasValues(j, dating[i + 1] ?? width))
  );
  if (used.length < 2) return [{ column: main, read, begin: 0, end: Infinity }];
  return used.map((column, i) =>
    datesLast
      ? { column, read, begin: (used[i - 1] ?? -1) + 1, end: column + 1 }
      : { column, read, begin: i === 0 ? 0 : column, end: used[i + 1] ?? Infinity }
  );
}
