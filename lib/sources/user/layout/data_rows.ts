// Where the data begins and ends, among titles, notes and further tables.
import { InputError } from "../../../support/input_error.ts";
import type { Row } from "./columns.ts";
import type { StampReader } from "./date_columns.ts";
import type { DatedCell } from "./dates.ts";
import {
  type Cell,
  type Grid,
  isBlank,
  lineOf,
  quoted,
  UNCALCULATED,
  uncalculated,
} from "../formats/grid.ts";
import { isMissing, isNumber } from "./numbers.ts";

/** The dated rows of the first block. What lies between or after them is named in `notes`. */
export function datedRows(
  grid: Grid,
  { column, read, notes }: { column: number; read: StampReader; notes: string[] },
): DatedCell[] {
  const { rows } = grid;
  const filled = [...rows.keys()].filter((i) => !isBlank(rows[i]));
  const holdsValues = (i: number): boolean => rows[i].some((c, j) => j !== column && isNumber(c));
  const isText = (i?: number): boolean =>
    i !== undefined && !read(rows[i][column]) && !holdsValues(i) &&
    !`${rows[i][0]}`.startsWith("#");
  // A date in a title is told from the first row of data by the header that follows it.
  const begin = filled.findIndex((i, k) =>
    read(rows[i][column]) && (holdsValues(i) || !filled.slice(k + 1, k + 4).some(isText))
  );
  const dated: DatedCell[] = [];
  let undated: number[] = [];
  let textRows = 0;
  for (const i of filled.slice(Math.max(0, begin))) {
    const cell = rows[i][column];
    const stamp = read(cell);
    if (!stamp) {
      undated.push(i);
      continue;
    }
    if (undated.length > 1 && cell === dated[0]?.cell) {
      notes.push(
        `Another table begins on line ${lineOf(grid, undated[0])}; only the first was read.`,
      );
      undated = [];
      break;
    }
    const stray = undated.find((row) => holdsValues(row) && !`${rows[row][0]}`.startsWith("#"));
    if (stray !== undefined) throw notADate(rows[stray][column], lineOf(grid, stray));
    textRows += undated.length;
    undated = [];
    dated.push({ stamp, cell, row: i, line: lineOf(grid, i) });
  }
  if (textRows) notes.push(`Skipped ${textRows} row(s) of text among the data.`);
  const mistyped = undated.find((i) =>
    holdsValues(i) && (/^\d/.test(`${rows[i][column]}`) || rows[i][column] === UNCALCULATED)
  );
  if (mistyped !== undefined) throw notADate(rows[mistyped][column], lineOf(grid, mistyped));
  if (undated.length) {
    notes.push(
      `Skipped ${undated.length} row(s) with no date at the end, from line ${
        lineOf(grid, undated[0])
      }.`,
    );
  }
  const blank = dated.length &&
    rows.slice(dated[0].row, dated.at(-1)!.row).filter(isBlank).length;
  if (blank) notes.push(`Skipped ${blank} blank row(s).`);
  return dated;
}

function notADate(cell: Cell | undefined, line: number): InputError {
  if (cell === UNCALCULATED) return uncalculated(line);
  return new InputError(
    `line ${line} has values, but ${quoted(cell)} is not a date. Correct or delete that line.`,
  );
}

/** Refuses a row with more fields than the header has. */
export function requireWidth(rows: Row[], width: number): void {
  const overfull = rows.find(({ cells }) =>
    cells.length > width && !cells.slice(width).every(isMissing)
  );
  if (!overfull) return;
  throw new InputError(
    `line ${overfull.line} has ${overfull.cells.length} fields where the header has ${width}. ` +
      "Put quotes around numbers that hold the separator, or name the extra column.",
  );
}
