// One column → its daily losses.
import type { DayRange } from "../../../calibrators/calibrator.ts";
import { isConstant } from "../../../stats/moments.ts";
import { InputError } from "../../../support/input_error.ts";
import { FRENCH_MISSING, type Series } from "../../series.ts";
import { type Column, isCrsp, ownerOf } from "../layout/columns.ts";
import { quoted } from "../formats/grid.ts";
import { type Meaning, meaningOf } from "./meaning.ts";
import { roleOf } from "../layout/names.ts";
import { gapWarnings, jumpWarnings } from "./oddities.ts";
import { UNIT_DIVISORS } from "../options.ts";
import { rangesOf } from "./ranges.ts";
import { withoutSkipped } from "./skipping.ts";
import { columnValues, type Reading, type Values } from "../layout/values.ts";

export interface ColumnSeries extends Series {
  /** What to call it in a heading: its ticker, its file, or else its name. */
  title: string;
  instrument?: string;
  meaning: Meaning;
  /** For prices, the date of the first one: the day before the first loss. */
  origin?: string;
  /** Each day's high and low, or nothing if the file has none. They are read when asked for. */
  ranges?(): (DayRange | null)[] | undefined;
  /** For a portfolio: what each part adds to each day's loss. */
  parts?: { name: string; losses: Float64Array }[];
  notes: string[];
  warnings: string[];
}

const MISSING_CODES = [...FRENCH_MISSING, -9999, -99];
const CRSP_CODES = [-44, -55, -66, -77, -88];
const ENOUGH_TO_JUDGE = 5;

/** Drops the codes that stand for "missing", except in money, where they may be real amounts. */
function withoutCodes(column: Column, values: Values, reading: Reading): Values {
  if (!values.numbers.some((value) => value <= CRSP_CODES[0])) return values;
  const codes = isCrsp(reading.table) ? [...MISSING_CODES, ...CRSP_CODES] : MISSING_CODES;
  const kept = [...values.numbers.keys()].filter((i) => !codes.includes(values.numbers[i]));
  const dropped = values.numbers.length - kept.length;
  if (dropped === 0) return values;
  const cleaned = {
    ...values,
    rows: kept.map((i) => values.rows[i]),
    numbers: kept.map((i) => values.numbers[i]),
    notes: [...values.notes, `Skipped ${dropped} row(s) with a missing-value code such as -99.99.`],
  };
  const { units } = meaningOf(column, cleaned, reading);
  return units === "money" || units === "bps" || roleOf(column.field) === "pnl" ? values : cleaned;
}

function requirePositive({ rows, numbers }: Values, name: string): void {
  const bad = numbers.findIndex((price) => price <= 0);
  if (bad < 0) return;
  throw new InputError(
    `line ${rows[bad].line}: the price in column ${name} on ${rows[bad].date} is ${
      numbers[bad]
    }, at or below zero, so it ` +
      `has no return. Pass --skip ${
        rows[bad].date
      }, or --kind return, pnl or yield if these are not prices.`,
  );
}

function lossesOf(
  values: Values,
  { meaning, name }: { meaning: Meaning; name: string },
): Float64Array {
  const { kind, units, logarithmic, duration } = meaning;
  const divisor = units === "money" ? 1 : UNIT_DIVISORS[units];
  const numbers = Float64Array.from(values.numbers);
  if (kind === "price") {
    requirePositive(values, name);
    return numbers.slice(1).map((price, i) => 0 - (price / numbers[i] - 1));
  }
  if (values.scaleInDoubt) throw values.scaleInDoubt;
  if (kind === "yield") {
    return numbers.slice(1).map((rate, i) => duration! * (rate - numbers[i]) / divisor);
  }
  return numbers.map((number) => {
    const value = number / divisor;
    return kind === "loss" ? value : 0 - (logarithmic ? Math.expm1(value) : value);
  });
}

function titleOf(column: Column, { fileName }: Reading): string {
  if (column.instrument) return column.instrument;
  const isTicker = /^[A-Z]{1,3}$/.test(column.name);
  const isGeneric = !isTicker &&
    (/^(Column \d+|values?)$/i.test(column.name) || (!!roleOf(column.field) && !ownerOf(column)));
  return isGeneric && fileName ? fileName.replace(/(\.\w{2,7}){1,2}$/, "") : column.name;
}

/** `known` is how this column was read before; a few new rows are too little to judge from. */
export function seriesOf(column: Column, reading: Reading, known?: Meaning): ColumnSeries {
  const name = quoted(column.name);
  const raw = columnValues(column, reading, known && !!known.midnights);
  const all = known?.units === "money" ? raw : withoutCodes(column, raw, reading);
  const { skip = [] } = reading.options;
  if (all.numbers.length === 0) {
    throw new InputError(`column ${name} has no values. Choose another.`);
  }
  if (all.numbers.length >= ENOUGH_TO_JUDGE && isConstant(all.numbers) && !known) {
    throw new InputError(
      `column ${name} is constant (${
        all.numbers[0]
      }), so it has no risk to measure. Choose another with --column.`,
    );
  }
  const warnings = reading.table.dated ? gapWarnings(all.rows.map(({ date }) => date), name) : [];
  const meaning = known ?? {
    ...meaningOf(column, withoutSkipped(all, { skip, levels: false }).values, reading),
    ...raw.midnights && { midnights: true },
  };
  const levels = meaning.kind === "price" || meaning.kind === "yield";
  const { values, shifts } = withoutSkipped(all, { skip, levels });
  if (levels && values.numbers.length < 2) {
    throw new InputError(
      `column ${name} has one ${meaning.kind}. A return needs the day before too.`,
    );
  }
  const rowDates = values.rows.map(({ date }) => date);
  const everyDate = rowDates.slice(Number(levels));
  const isKept = (_: unknown, day: number): boolean => !shifts.includes(everyDate[day]);
  const series = {
    name: column.name,
    dates: everyDate.filter(isKept),
    losses: lossesOf(values, { meaning, name }).filter(isKept),
  };
  const huge = series.losses.findIndex((loss) => !(Math.abs(loss) < 1e30));
  if (huge >= 0) {
    throw new InputError(
      `column ${name} has an impossible value on ${series.dates[huge]}. Correct it.`,
    );
  }
  return {
    ...series,
    title: titleOf(column, reading),
    instrument: column.instrument,
    origin: levels ? rowDates[0] : undefined,
    meaning,
    ranges: () =>
      meaning.units === "money"
        ? undefined
        : rangesOf(column, { series, reading, midnights: raw.midnights }),
    notes: [
      ...values.notes,
      ...meaning.logarithmic ? ["Log returns, made simple."] : [],
      ...meaning.duration
        ? [`A day's return is −${meaning.duration} times the change in the yield.`]
        : [],
    ],
    warnings: [...warnings, ...jumpWarnings(series, meaning)],
  };
}
