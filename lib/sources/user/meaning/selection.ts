// Which columns to use.
import { InputError } from "../../../support/input_error.ts";
import { groupBy, lowest } from "../../../support/records.ts";
import { type Column, CRSP_RETURN, isCrsp, ownerOf, type Table } from "../layout/columns.ts";
import { plain, quoted } from "../formats/grid.ts";
import { type Role, roleOf, wordsOf } from "../layout/names.ts";
import { countsRows, holdsNumbers, isEmpty } from "../layout/values.ts";

const PRICES: Role[] = ["adjusted", "close", "last", "price"];
const OUTCOMES: Role[] = ["pnl", "loss", "return"];

function columnList(columns: Column[]): string {
  const more = columns.length > 20 ? `, and ${columns.length - 20} more` : "";
  return columns.slice(0, 20).map(({ name }) => quoted(name)).join(", ") + more;
}

/** The columns of the first of `roles` that any of them has. */
function preferred(columns: Column[], roles: Role[]): Column[] {
  return roles.map((role) => columns.filter(({ field }) => roleOf(field) === role))
    .find((found) => found.length > 0) ?? [];
}

/** One column for each instrument. Where a plain "Close" stands among others, they are its lookalikes. */
function oneEach(columns: Column[], roles: Role[]): Column[] {
  const best = preferred(columns, roles);
  if (best.length === 0) return best;
  const family = PRICES.includes(roleOf(best[0].field)!) ? PRICES : [roleOf(best[0].field)!];
  const related = columns.filter(({ field }) => family.includes(roleOf(field)!));
  const pool = related.some((column) => ownerOf(column) === "") ? best : related;
  // Several P&L or return columns are several series; several prices of one instrument are not.
  if (family !== PRICES) return best;
  return [...groupBy(pool, ownerOf).values()].map((own) =>
    lowest(preferred(own, PRICES), ({ field }) => field.length)
  );
}

function usualColumns(
  columns: Column[],
  { table, roles }: { table: Table; roles: Role[] },
): Column[] {
  const returns = isCrsp(table) ? columns.filter(({ field }) => CRSP_RETURN.test(field)) : [];
  return returns.length > 0 ? returns : oneEach(columns, roles);
}

/** By exact name, or else whatever the letter case; in a file of several instruments, by one's name alone. */
export function columnNamed(table: Table, name: string): Column {
  const { columns } = table;
  const exact = columns.find((column) => column.name === name);
  if (exact) return exact;
  const wanted = plain(name);
  const namesOf = (column: Column): string[] => [ownerOf(column), ...column.aliases ?? []];
  const ofInstrument = columns.filter((column) =>
    namesOf(column).some((each) => each && wordsOf(each) === wordsOf(name))
  );
  const matches = [
    columns.filter((column) => plain(column.name) === wanted),
    columns.filter((column) =>
      namesOf(column).some((each) => plain(`${each} ${column.field}`) === wanted)
    ),
    usualColumns(ofInstrument, { table, roles: [...PRICES, ...OUTCOMES] }),
    ofInstrument.filter(holdsNumbers),
  ].find((found) => found.length > 0);
  if (matches?.length === 1) return matches[0];
  throw new InputError(
    matches
      ? `${quoted(name)} may be any of ${columnList(matches)}. Give the whole name.`
      : `it has no column ${quoted(name)}. Choose among ${columnList(columns)}.`,
  );
}

/** The same; but in a long table a field's name means that field of every instrument. */
export function columnsNamed(table: Table, name: string): Column[] {
  const ofField = table.columns.filter(({ field, instrument }) =>
    instrument && plain(field) === plain(name)
  );
  return ofField.length > 1 && !table.columns.some((column) => column.name === name)
    ? ofField
    : [columnNamed(table, name)];
}

/** The columns that are named as VaR or ES. */
export function riskColumns({ columns }: Table): Column[] {
  const isFlag = ({ field }: Column): boolean =>
    /\b(breach|exce\w+|hit|violat\w+|flag)\w*\b/.test(wordsOf(field));
  return columns.filter((column) =>
    roleOf(column.field) === "risk" && !isFlag(column) && holdsNumbers(column)
  );
}

/** The columns that a user would expect with no flags, leaving out those in `taken`. */
export function defaultColumns(table: Table, taken: Column[]): Column[] {
  const numeric = table.columns.filter((column) =>
    !taken.includes(column) && holdsNumbers(column) && !countsRows(column)
  );
  if (numeric.length === 0) {
    throw new InputError("it has no column of prices, returns or P&L beside the dates. Add one.");
  }
  // Beside a VaR, the P&L is what that VaR was meant for.
  const besideVar = taken.length > 0 || numeric.some(({ field }) => roleOf(field) === "risk");
  const roles = besideVar ? [...OUTCOMES, ...PRICES] : [...PRICES, ...OUTCOMES];
  // Capitals alone are more likely a ticker, such as ES or LOW, than a word.
  const isTicker = ({ field }: Column): boolean => /^[A-Z]{1,3}$/.test(field) && field !== "VAR";
  const wide = taken.length === 0 && !isCrsp(table) &&
    numeric.filter((column) => isTicker(column) && !column.instrument).length > 2;
  return [
    wide ? numeric : usualColumns(numeric, { table, roles }),
    numeric.filter(({ field }) => !roleOf(field)),
    numeric,
  ].find((found) => found.length > 0)!;
}

/** Columns like the chosen ones, of other instruments, with no value: what a failed download leaves. */
export function emptyInstruments({ columns }: Table, chosen: Column[]): Column[] {
  const roles = new Set(chosen.map(({ field }) => roleOf(field)));
  const owners = new Set(chosen.map(ownerOf));
  return columns.filter((column) =>
    column.field && roles.has(roleOf(column.field)) && !owners.has(ownerOf(column)) &&
    isEmpty(column)
  );
}
