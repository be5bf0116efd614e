import type { Header } from "./columns.ts";
import { type Cell, plain } from "../formats/grid.ts";
import { namesDates } from "./names.ts";

const MAX_HEADER_ROWS = 3;

/** The headers among the rows above the data, or `undefined` if there are only titles. */
export function headersOf(
  above: Cell[][],
  { dateColumn, width }: { dateColumn: number; width: number },
): Header[] | undefined {
  const filled = (row: Cell[]): number =>
    row.filter((cell, j) => j !== dateColumn && cell !== "").length;
  const lines = above.filter((row) => row.some((cell) => cell !== "")).slice(-MAX_HEADER_ROWS - 1)
    .map((row) => row.map((cell) => String(cell).replace(/\p{Cc}+/gu, " ").trim()))
    // R leaves the row names' header out altogether.
    .map((row) =>
      row.length === width - 1 && dateColumn === 0 && !namesDates(row[0]) &&
        !row[0].match(/^$|: /) &&
        (width > 2 || !row[0].includes(" "))
        ? ["", ...row]
        : row
    );
  const candidates = lines.slice(-MAX_HEADER_ROWS).filter((row) =>
    filled(row) > 0 && !row.every((cell) => /^[-=: ]*$/.test(cell))
  );
  const labelled = (pattern: RegExp): string[] | undefined =>
    candidates.find((row) => pattern.test(plain(row[dateColumn] ?? "")));
  const tickers = labelled(/^(ticker|symbols)$/);
  const fields = labelled(/^(price|attributes)$/);
  if (tickers && fields) {
    const single = new Set(tickers.slice(1).filter(Boolean)).size === 1;
    return fields.map((field, j) => ({
      field,
      name: single ? field : `${tickers[j]} ${field}`,
      instrument: tickers[j],
    }));
  }
  // Under the header may come a row of units, and above it prose that happens to mention dates.
  const nearest = candidates.at(-1);
  const row =
    candidates.findLast((cells) =>
      cells[dateColumn]?.length < 30 && namesDates(cells[dateColumn]) &&
      filled(cells) >= filled(nearest!)
    ) ?? nearest;
  // A label stands above the first of its columns, or above their dates.
  const upper = row && lines[lines.indexOf(row) - 1] || [];
  const labelAt = (j: number): string =>
    `${upper.slice(0, j + 1).findLast((cell) => cell !== "") ?? ""}`;
  return row?.map((name, j) => ({ name, field: name, label: labelAt(j) }));
}
