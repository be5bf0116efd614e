// Which columns to use.
import { InputError } from "../../support/input_error.ts";
import { plain, quoted } from "./grid.ts";
import { type Role, roleOf } from "./names.ts";
import type { Column, Table } from "./table.ts";
import { countsRows, holdsNumbers } from "./values.ts";

const PRICES_FIRST: Role[] = ["adjusted", "close", "price", "pnl", "loss", "return"];
/** Beside a VaR, the P&L is what that VaR was meant for. */
const OUTCOMES_FIRST: Role[] = ["pnl", "loss", "return", "adjusted", "close", "price"];

function columnList(columns: Column[]): string {
  const more = columns.length > 20 ? `, and ${columns.length - 20} more` : "";
  return columns.slice(0, 20).map(({ name }) => quoted(name)).join(", ") + more;
}

/** By exact name, or else whatever the letter case; in a multi-ticker file, by ticker alone. */
export function columnNamed({ columns }: Table, name: string): Column {
  const ofTicker = columns.filter((column) =>
    plain(column.name) === plain(`${name} ${column.field}`)
  );
  const matches = [
    columns.filter((column) => column.name === name),
    columns.filter((column) => plain(column.name) === plain(name)),
    preferred(ofTicker, PRICES_FIRST),
  ].find((found) => found.length > 0);
  if (matches?.length === 1) return matches[0];
  throw new InputError(
    matches
      ? `${matches.length} columns are named ${quoted(name)}. Rename all but one.`
      : `it has no column ${quoted(name)}. Choose among ${columnList(columns)}.`,
  );
}

function preferred(columns: Column[], roles: Role[]): Column[] {
  return roles.map((role) => columns.filter(({ field }) => roleOf(field) === role))
    .find((found) => found.length > 0) ?? [];
}

/** The columns that a user would expect with no flags, leaving out those in `taken`. */
export function defaultColumns(table: Table, taken: Column[]): Column[] {
  const numeric = table.columns
    .filter((column) => !taken.includes(column) && holdsNumbers(column) && !countsRows(column));
  if (numeric.length === 0) {
    throw new InputError("it has no column of prices, returns or P&L beside the dates. Add one.");
  }
  const besideVar = taken.length > 0 || numeric.some(({ field }) => roleOf(field) === "risk");
  // Capitals alone are more likely a ticker, such as ES or PL, than a word.
  const isTicker = ({ field }: Column): boolean => /^[A-Z]{1,3}$/.test(field) && field !== "VAR";
  const wide = taken.length === 0 && numeric.filter(isTicker).length > 2;
  const unnamed = numeric.filter(({ field }) => !roleOf(field));
  return [
    wide ? [] : preferred(numeric, besideVar ? OUTCOMES_FIRST : PRICES_FIRST),
    wide ? numeric : unnamed,
    numeric,
  ].find((found) => found.length > 0)!;
}
