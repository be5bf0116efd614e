// A file of names and amounts of money.
import { about, InputError } from "../../../support/input_error.ts";
import { gridOfBytes } from "../formats/containers.ts";
import { type FileBytes, lineOf, quoted } from "../formats/grid.ts";
import { demandedMark, isNumber, numeralOf, valueOf } from "../layout/numbers.ts";
import type { ReadOptions } from "../options.ts";

/** One name and one amount a row, under any header. Rows of one name add up. */
export async function readPositions(
  file: FileBytes,
  { decimal }: ReadOptions,
): Promise<Record<string, number>> {
  return await about(file.name, async () => {
    const grid = await gridOfBytes(file.bytes, {});
    const rows = grid.rows.map((cells, i) => ({
      cells: cells.filter((cell) => cell !== ""),
      line: lineOf(grid, i),
    }))
      .filter(({ cells }) => cells.length > 0);
    const body = rows.slice(
      Math.max(0, rows.findIndex(({ cells }) => cells.length > 1 && isNumber(cells.at(-1)))),
    );
    const numerals = body.flatMap(({ cells: [, amount] }) =>
      typeof amount === "string" && numeralOf(amount) || []
    );
    const mark = decimal ? decimal === "point" ? "." : "," : demandedMark(numerals);
    const positions = new Map<string, number>();
    for (const { cells: [name, amount, ...more], line } of body) {
      const numeral = typeof amount === "string" ? numeralOf(amount) : undefined;
      if (numeral && !mark && /[.,]/.test(numeral.digits)) {
        throw new InputError(
          `line ${line}: ${
            quoted(amount)
          } may hold a decimal mark or a thousands separator. Pass --decimal, or write it with neither.`,
        );
      }
      const value = typeof amount === "number"
        ? amount
        : numeral && !numeral.percent
        ? valueOf(numeral, mark ?? ".")
        : undefined;
      if (value === undefined || more.length > 0) {
        throw new InputError(
          `line ${line} is not a name and an amount of money. Give two columns, such as AAPL,600000.`,
        );
      }
      positions.set(`${name}`, (positions.get(`${name}`) ?? 0) + value);
    }
    return Object.fromEntries(positions);
  });
}
