import { type Cell, plain } from "../formats/grid.ts";

const PARTS = [/^(year|yr|yyyy)$/, /^(month|mon|mm)$/, /^(day|dd)$/];

/** Columns headed year, month and day become one column of dates. Other rows come back as they are. */
export function withJoinedDates(rows: Cell[][]): Cell[][] {
  const placesIn = (row: Cell[]): number[] => {
    const names = row.map(plain);
    return PARTS.map((part) => names.findIndex((name) => part.test(name)));
  };
  const header = rows.slice(0, 50).findIndex((row) => !placesIn(row).includes(-1));
  if (header < 0 || rows[header].some((cell) => plain(cell) === "date")) return rows;
  const places = placesIn(rows[header]);
  return rows.map((row, i) => {
    if (i < header) return row;
    const date = i === header ? "Date" : places.map((j) => row[j] ?? "").join(" ").trim();
    return [date, ...row.filter((_, j) => !places.includes(j))];
  });
}
