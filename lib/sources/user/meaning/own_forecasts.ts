// The user's own VaR and ES columns, lined up with the losses and put into their units.
import { mean } from "../../../stats/moments.ts";
import { quantile } from "../../../stats/quantile.ts";
import { InputError } from "../../../support/input_error.ts";
import type { Column } from "../layout/columns.ts";
import { quoted } from "../formats/grid.ts";
import type { ColumnSeries } from "./losses.ts";
import { UNIT_DIVISORS, UNITS } from "../options.ts";
import { columnValues, type Reading } from "../layout/values.ts";

export interface OwnForecast {
  name: string;
  /** What the column's numbers were divided by. It is negative if they were written as returns. */
  divisor: number;
  /** Positive, in the units of the losses, by the date that each is for. */
  byDate: Map<string, number>;
  /** The forecast for the day after the last loss, if the file has it. */
  next?: number;
  /** How many of its values are for no day that has a loss, nor for the next. */
  leftOver: number;
  notes: string[];
}

/** A VaR is a few times a typical day's move. These limits are wide, and a factor of 100 apart. */
const PLAUSIBLE_RATIO = { low: 0.3, high: 30 };

/** The mean size, with the largest hundredth capped, so that a bad tick does not move it. */
function typicalSize(losses: Float64Array): number {
  const sizes = losses.map(Math.abs);
  const cap = quantile(sizes, 0.99) || Infinity;
  return mean(sizes.map((size) => Math.min(size, cap)));
}

function scaleOf(
  name: string,
  { typical, series }: { typical: number; series: ColumnSeries },
): number {
  const ratio = typical / typicalSize(series.losses);
  const fits = (divisor: number): boolean =>
    ratio / divisor >= PLAUSIBLE_RATIO.low && ratio / divisor < PLAUSIBLE_RATIO.high;
  // Basis points are never guessed: a VaR in money would pass for them.
  const divisor = [UNIT_DIVISORS.decimal, UNIT_DIVISORS.percent].find(fits);
  if (divisor) return divisor;
  throw new InputError(
    `column ${name} is typically ${typical.toPrecision(3)}, which fits the returns neither as a ` +
      `decimal nor in percent. Pass --var-units ${UNITS.join(", ")}; or, if it is money, use a ` +
      "P&L column.",
  );
}

export function ownForecastOf(
  column: Column,
  { series, reading, known }: { series: ColumnSeries; reading: Reading; known?: number },
): OwnForecast {
  const name = quoted(column.name);
  const { varUnits, varTiming } = reading.options;
  const { rows, numbers, percent, scaleInDoubt } = columnValues(
    column,
    reading,
    known === undefined ? undefined : !!series.meaning.midnights,
  );
  if (scaleInDoubt) throw scaleInDoubt;
  const negative = numbers.filter((value) => value < 0).length / numbers.length;
  if (numbers.every((value) => value === 0) || (!known && negative > 0.1 && negative < 0.9)) {
    throw new InputError(
      `column ${name} is empty, zero or of mixed sign, so it is no VaR or ES. Write all its values ` +
        "as positive losses or all as negative returns.",
    );
  }
  const money = series.meaning.units === "money";
  if (money && percent) {
    throw new InputError(`column ${name} is in percent but the P&L is money. Use the same units.`);
  }
  const stated = percent ? "percent" : varUnits;
  const typical = quantile(numbers.map(Math.abs), 0.5);
  const divisor = known ?? (negative > 0.5 ? -1 : 1) *
      (money ? 1 : stated ? UNIT_DIVISORS[stated] : scaleOf(name, { typical, series }));

  const byRow = new Map(rows.map(({ date }, i) => [date, numbers[i] / divisor]));
  const last = series.dates.at(-1)!;
  let byDate = byRow;
  let next = byRow.get(rows.find(({ date }) => date > last)?.date ?? "");
  if (varTiming === "next") {
    const eve = series.origin ?? rows.findLast(({ date }) => date < series.dates[0])?.date;
    byDate = new Map(series.dates.flatMap((date, day): [string, number][] => {
      const value = byRow.get(series.dates[day - 1] ?? eve);
      return value === undefined ? [] : [[date, value]];
    }));
    next = byRow.get(last);
  }
  const units = money ? "money" : UNITS.find((unit) => UNIT_DIVISORS[unit] === Math.abs(divisor));
  const sign = divisor < 0 ? "negative, so its sign was turned" : "positive, a loss";
  const timing = varTiming === "next"
    ? "the next row's day"
    : "that row's own day (--var-timing next if it is for the day after)";
  const notes = [`${name} is taken as ${sign}, in ${units} units; a row's value is for ${timing}.`];
  const used = series.dates.filter((date) => byDate.has(date)).length + Number(next !== undefined);
  const unneeded = Number(varTiming !== "next" && byRow.has(series.origin ?? ""));
  return {
    name: column.name,
    divisor,
    byDate,
    next,
    leftOver: rows.length - used - unneeded,
    notes,
  };
}
