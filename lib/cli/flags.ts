// The flags that several commands share, and the parsers of flags' values.
import { DATE_ORDERS, KINDS, UNITS } from "../sources/user/options.ts";
import type { z } from "../support/schema.ts";
import { type Command, InvalidArgumentError, Option } from "./commander.ts";

export function choice(flags: string, about: string, choices: readonly string[]): Option {
  return new Option(flags, about).choices(choices);
}

export function numberBy(schema: z.ZodType<number>): (text: string) => number {
  return (text) => {
    const result = schema.safeParse(
      /^inf(inity)?$/i.test(text) ? Infinity : Number(text.trim() || NaN),
    );
    if (result.success) return result.data;
    throw new InvalidArgumentError(`It ${result.error.issues[0].message}.`);
  };
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function weights(text: string): Record<string, number> {
  const pairs = [...text.matchAll(/\s*([^=,][^=]*?)\s*=\s*([^,]*)(?:,|$)/gy)];
  const parsed = pairs.map((
    [, name, weight],
  ): [string, number] => [name, Number(weight.trim() || NaN)]);
  const whole = pairs.map(([all]) => all).join("") === text && parsed.length > 0;
  const distinct = new Set(parsed.map(([name]) => name)).size === parsed.length;
  if (whole && distinct && parsed.every(([, weight]) => Number.isFinite(weight))) {
    return Object.fromEntries(parsed);
  }
  throw new InvalidArgumentError("Name each column once, with a decimal point: A=0.6,B=0.4.");
}

export function withReadingFlags(command: Command): Command {
  return command
    .argument("<file>", "CSV, TSV, zip, xlsx or Parquet; - for standard input")
    .optionsGroup("Reading the file (all is detected; a flag settles what is ambiguous):")
    .option("--column <name>", "the column to use; repeatable", repeated)
    .option("--weights <A=0.6,B=0.4>", "a portfolio of columns, rebalanced daily", weights)
    .addOption(choice("--kind <kind>", "what the column holds", KINDS))
    .addOption(choice("--units <units>", "how its returns are written", UNITS))
    .addOption(choice("--date-order <order>", "for dates such as 01/02/2024", DATE_ORDERS))
    .addOption(choice("--decimal <mark>", "for numbers such as 1,234", ["point", "comma"]))
    .addOption(
      choice("--duplicates <row>", "which of two rows for a date counts", ["first", "last"]),
    )
    .option("--encoding <name>", "a code page, such as windows-1251")
    .option("--sheet <name>", "the worksheet of an xlsx file")
    .optionsGroup("Output:")
    .option("--json", "print JSON");
}

export function withJudgingFlags(command: Command): Command {
  return withReadingFlags(command)
    .option("--report <file.html>", "write a self-contained validation report")
    .optionsGroup("Days and your own forecasts:")
    .option("--from <date>", "the first day to evaluate, such as 2020-01-01")
    .option("--to <date>", "the last day to use")
    .addOption(
      choice("--var-timing <day>", "a row's VaR is for its own day (default) or the next", [
        "same",
        "next",
      ]),
    )
    .addOption(choice("--var-units <units>", "how the VaR of a return is written", UNITS));
}
