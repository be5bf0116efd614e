// What a column's numbers are: prices, returns or money, and in which units.
import { mean } from "../../../stats/moments.ts";
import { quantile } from "../../../stats/quantile.ts";
import { InputError } from "../../../support/input_error.ts";
import { quoted } from "../formats/grid.ts";
import { type Column, CRSP_RETURN, isCrsp, ownerOf } from "../layout/columns.ts";
import { namesCumulative, namesYield, roleOf, wordsOf } from "../layout/names.ts";
import type { Reading, Values } from "../layout/values.ts";
import type { Kind, ReadOptions, Units } from "../options.ts";
import { areLogReturns } from "./log_returns.ts";
import { changesOf, overlapOf, wanders } from "./shapes.ts";

export interface Meaning {
  kind: Kind;
  /** "money" is whatever unit the file has; such numbers are never rescaled. */
  units: Units | "money";
  logarithmic: boolean;
  /** For yields: the bond's modified duration. */
  duration?: number;
  /** The stamps are local midnights, written in UTC. */
  midnights?: boolean;
  /** The days that each row sums, if the rows overlap. */
  overlap?: number;
  /** By the name of a column of flows or dividends: what its numbers are multiplied by. 0 leaves it out. */
  adjusters?: Record<string, number>;
}

/** Mean absolute daily returns: hardly any asset is above this as a decimal (4%) … */
const DECIMAL_CEILING = 0.04;
/** … and none is above this (40%), or, in percent, above the next (10%). */
const PERCENT_FLOOR = 0.4;
const PERCENT_CEILING = 10;
const ENOUGH_TO_JUDGE = 30;
const MAX_YIELD = 25;

function kindOf(column: Column, { numbers, percent, money }: Values): Kind {
  const role = roleOf(column.field);
  const name = quoted(column.name);
  const judged = numbers.length >= ENOUGH_TO_JUDGE;
  const level = judged && wanders(numbers);
  if (role === "pnl" || role === "loss") {
    if (!level) return role;
    if (role === "pnl" && namesCumulative(column.field)) return "level";
    const ofTotal = role === "pnl"
      ? "Pass --kind level to take its changes"
      : "Give each day's loss";
    throw new InputError(
      `column ${name} looks like a running total, not each day's amount. ${ofTotal}; or --kind ${role} if they are daily amounts.`,
    );
  }
  // An index of growth begins at 1 or 100, and is a price like any other.
  const isIndex = [1, 100].some((start) => Math.abs(numbers[0] / start - 1) < 0.15) &&
    numbers.every((value) => value > 0);
  const beginsNearZero = Math.abs(numbers[0]) < 5 * mean(changesOf(numbers).map(Math.abs));
  if (
    level && !isIndex &&
    (namesCumulative(column.field) ? role !== "price" : role === "return" && beginsNearZero)
  ) return "cumulative";
  if (percent && !level) return "return";
  const negative = numbers.filter((value) => value < 0).length / numbers.length;
  if (role === "return" && !judged && negative === 0 && numbers[0] < PERCENT_CEILING) {
    return "return";
  }
  if (level || negative < 0.1) {
    const gross = judged && !level && numbers.every((value) => value > 0.5 && value < 1.5);
    if (!gross || numbers.every((value) => value === numbers[0])) return "price";
    throw new InputError(
      `column ${name} may hold gross returns (1.01 for +1%). Subtract 1, or pass --kind price.`,
    );
  }
  const large = mean(numbers.map(Math.abs)) > PERCENT_CEILING || numbers.some((x) => x < -100);
  return money || (large && !/\bbps?\b/.test(wordsOf(column.field))) ? "pnl" : "return";
}

function unitsOf(column: Column, { numbers }: Values, inDoubt?: Units): Units {
  const words = wordsOf(column.field);
  const size = mean(numbers.map(Math.abs));
  if (/\bbps?\b|basis points/.test(words)) return "bps";

  // pandas calls a decimal return "pct_change".
  const saysPercent = /%|percent|prozent|\bpct\b(?! change)/.test(words);
  if (size > PERCENT_FLOOR || numbers.some((value) => value < -1)) return "percent";
  if (saysPercent === size > DECIMAL_CEILING) return saysPercent ? "percent" : "decimal";
  if (inDoubt) return inDoubt;
  throw new InputError(
    `column ${quoted(column.name)} may be in percent or decimal: a typical day is ` +
      `${size.toPrecision(2)}, so ${size.toPrecision(2)}% or ${(100 * size).toPrecision(2)}%. ` +
      "Pass --units percent or --units decimal.",
  );
}

function cumulativeMeaning(
  column: Column,
  { numbers, percent }: Values,
  { units }: ReadOptions,
): Meaning {
  // In percent, a day moves it by far more than any decimal return could.
  const moves = changesOf(numbers).map((change, i) =>
    Math.abs(change) / Math.max(1, 1 + numbers[i] / 100)
  );
  const inPercent = numbers.some((value) => value <= -1) || mean(moves.slice(0, 60)) > 0.1;
  return {
    kind: "cumulative",
    units: percent ? "percent" : units ?? (inPercent ? "percent" : "decimal"),
    logarithmic: namesLogs(column),
  };
}

function namesLogs({ field }: Column): boolean {
  return /\b(log|ln|logret)\b/.test(wordsOf(field));
}

/** Refuses rows that overlap, unless the reading is for a backtest over several days. */
function overlapIn(
  column: Column,
  { numbers }: Values,
  { options, overlapping }: Reading,
): number | undefined {
  const mixed = numbers.filter((value) => value < 0).length > numbers.length / 10;
  const days = mixed && [undefined, "pnl", "loss", "return"].includes(options.kind)
    ? overlapOf(numbers)
    : undefined;
  if (!days || overlapping) return days;
  throw new InputError(
    `the rows of column ${
      quoted(column.name)
    } overlap: each seems to sum about ${days} days, so most of a row is in the next one too. ` +
      "Give each day's own amount. Such rows can only be backtested, beside a VaR of the same horizon.",
  );
}

/** Levels that are named as a yield or a rate, or written in percent, and are of a yield's size. */
function looksLikeYield(
  column: Column,
  { values, reading }: { values: Values; reading: Reading },
): boolean {
  const context = ownerOf(column) ? "" : `${reading.fileName ?? ""} ${reading.table.preamble}`;
  const named = namesYield(column.name) || namesYield(context) ||
    /^rates?$/i.test(column.name) && quantile(values.numbers, 0) <= 0;
  return (named || values.percent) &&
    values.numbers.every((value) => value > -5 && value < MAX_YIELD);
}

function yieldMeaning({ numbers, percent }: Values, { units, duration }: ReadOptions): Meaning {
  if (!duration) {
    throw new InputError(
      "--kind yield needs the bond's modified duration in years. Pass --duration, such as 8.",
    );
  }
  // A yield moves a few basis points a day, whatever its level.
  const move = mean(numbers.slice(1).map((value, i) => Math.abs(value - numbers[i])));
  const bySize = move > 0.6
    ? "bps"
    : move > 0.002 || numbers.some((value) => value > 0.5)
    ? "percent"
    : "decimal";
  return {
    kind: "yield",
    units: percent ? "percent" : units ?? bySize,
    logarithmic: false,
    duration,
  };
}

export function meaningOf(column: Column, values: Values, reading: Reading): Meaning {
  const { options } = reading;
  if (options.kind === "yield") return yieldMeaning(values, options);
  if (options.duration) {
    throw new InputError("--duration is for yields. Pass --kind yield too, or drop it.");
  }
  if (CRSP_RETURN.test(column.field) && isCrsp(reading.table) && !options.kind && !values.percent) {
    return {
      kind: "return",
      units: options.units ?? unitsOf(column, values, "decimal"),
      logarithmic: false,
    };
  }
  const french = /CRSP database/.test(reading.table.preamble);
  const overlap = overlapIn(column, values, reading);
  const apart = overlap
    ? { ...values, numbers: values.numbers.filter((_, i) => i % overlap === 0) }
    : values;
  const guessed = options.kind ?? (french ? "return" : kindOf(column, apart));
  if (guessed === "level") return { kind: "level", units: "money", logarithmic: false };
  if (guessed === "cumulative") return cumulativeMeaning(column, values, options);
  if (!options.kind && guessed === "price" && looksLikeYield(column, { values, reading })) {
    throw new InputError(
      `column ${
        quoted(column.name)
      } looks like a yield, whose rise is a bondholder's loss. Pass --kind yield ` +
        "--duration D, with the bond's modified duration in years; or --kind price if it is one.",
    );
  }
  const named = roleOf(column.field) === "pnl";
  const kind = !options.kind && guessed === "pnl" && options.units && !named ? "return" : guessed;
  const logarithmic = kind === "return" &&
    (areLogReturns(values, reading) ?? namesLogs(column));
  if (kind === "price") return { kind, units: "decimal", logarithmic };
  const stated = values.percent ? "percent" : options.units;
  if (kind === "return") {
    return {
      kind,
      units: stated ?? (french ? "percent" : unitsOf(column, values)),
      logarithmic,
      ...overlap && { overlap },
    };
  }
  const small = kind === "loss" && !values.money &&
    mean(values.numbers.map(Math.abs)) <= DECIMAL_CEILING;
  return {
    kind,
    units: stated ?? (small ? "decimal" : "money"),
    logarithmic,
    ...overlap && { overlap },
  };
}
