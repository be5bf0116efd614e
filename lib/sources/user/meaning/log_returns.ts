// Are a column's returns logarithmic? Its prices tell, if the file has them, whatever they are called.
import { quantile } from "../../../stats/quantile.ts";
import type { Column, Table } from "../layout/columns.ts";
import { roleOf } from "../layout/names.ts";
import { holdsNumbers, type Reading, type Values } from "../layout/values.ts";
import { numbersByDate } from "./ranges.ts";

const ENOUGH_TO_JUDGE = 30;
/** The prices are the column's own if they explain all but this share of a typical return. */
const LARGEST_MISS = 0.2;

const known = new WeakMap<Table, Map<string, number>[]>();

/** Each column that could hold prices, by date. A book has hundreds of series, so they are read once. */
function pricesIn(reading: Reading, midnights: boolean): Map<string, number>[] {
  const { table } = reading;
  const mayHoldPrices = (column: Column): boolean =>
    [undefined, "adjusted", "close", "last", "price"].includes(roleOf(column.field)) &&
    holdsNumbers(column) &&
    !column.rows.slice(0, 2 * ENOUGH_TO_JUDGE).some(({ cells }) =>
      /^[-(]/.test(`${cells[column.index]}`)
    );
  if (!known.has(table)) {
    known.set(
      table,
      table.columns.filter(mayHoldPrices).map((column) =>
        numbersByDate(column, reading, midnights)
      ),
    );
  }
  return known.get(table)!;
}

/** How far the returns on some `days` miss the prices' simple and log changes, as shares of a typical return. */
function missesOf(
  { rows, numbers }: Values,
  { prices, days }: { prices: Map<string, number>; days: number[] },
): number[] {
  const moves = days.map((i) => ({
    given: numbers[i],
    growth: prices.get(rows[i].date)! / prices.get(rows[i - 1].date)!,
  }))
    .filter(({ growth }) => growth > 0 && growth !== 1);
  if (moves.length < Math.min(ENOUGH_TO_JUDGE, days.length / 2)) return [Infinity, Infinity];
  const unit = quantile(moves.map(({ given, growth }) => given / (growth - 1)), 0.5) > 10 ? 100 : 1;
  const typical = quantile(moves.map(({ growth }) => Math.abs(growth - 1)), 0.9);
  return [(growth: number) => growth - 1, Math.log].map((change) =>
    quantile(moves.map(({ given, growth }) => Math.abs(given / unit - change(growth))), 0.9) /
    typical
  );
}

/** `undefined` if no prices match them, or they fit both readings. */
export function areLogReturns(values: Values, reading: Reading): boolean | undefined {
  const days = [...values.rows.keys()].slice(1);
  if (days.length < ENOUGH_TO_JUDGE) return undefined;
  for (const prices of pricesIn(reading, values.midnights)) {
    if (
      Math.min(...missesOf(values, { prices, days: days.slice(-ENOUGH_TO_JUDGE) })) > LARGEST_MISS
    ) continue;
    const [simple, logarithmic] = missesOf(values, { prices, days });
    if (Math.max(simple, logarithmic) > 2 * Math.min(simple, logarithmic)) {
      return logarithmic < simple;
    }
  }
  return undefined;
}
