// Sets other values beside a table's own: the baseline's after a change, or the published ones.
import type { StudyResults } from "../study/results.ts";
import { levelLabel } from "../support/format.ts";
import { rich, type Table, type TableCell } from "./table.ts";

/** From now on, tables of `results` show the values of `baseline` beside their own. */
export function setBaseline<Results extends object>(results: Results, baseline: Results): Results {
  // The field is not enumerable, so it never reaches a file.
  return Object.defineProperty(results, "baseline", { value: baseline, configurable: true });
}

export function baselineOf<Results extends object>(results: Results): Results | undefined {
  return (results as { baseline?: Results }).baseline;
}

/**
 * Rows are matched by their first `labels` cells, and columns by heading. A level that `other`
 * lacks is matched with its first. `name` says whose values they are.
 */
export function beside(
  table: Table,
  { other, labels, name }: { other: Table; labels: number; name: string },
): Table {
  const levels = table.header[0] === "Level" ? other.rows.map(([level]) => level) : [];
  const isNewLevel = ([level]: TableCell[]): boolean =>
    levels.length > 0 && !levels.includes(level);
  const keyOf = (row: TableCell[]): string =>
    row.slice(0, labels).map((cell) => rich(cell).text).join("|");
  const byKey = new Map(other.rows.map((row) => [keyOf(row), row]));
  const rows = table.rows.map((row) => {
    const match = byKey.get(keyOf(isNewLevel(row) ? row.with(0, levels[0]) : row));
    return row.map((cell, j) => {
      const value = j < labels ? undefined : match?.[other.header.indexOf(table.header[j])];
      return value === undefined || value === ""
        ? cell
        : { ...rich(cell), aside: rich(value).text };
    });
  });
  const level = table.rows.some(isNewLevel)
    ? ` For a level that it lacks, its ${levels[0]} row.`
    : "";
  return { ...table, rows, notes: [`In brackets: ${name}.${level}`, ...table.notes ?? []] };
}

/** The table of `results`, with their baseline's values if they have one. */
export function withBaseline(
  results: StudyResults,
  { table, labels }: { table: (results: StudyResults) => Table; labels: number },
): Table {
  const baseline = baselineOf(results);
  if (!baseline) return table(results);
  const { periods: { test, end }, index: [{ alpha }] } = baseline;
  const name = `the baseline, with nothing changed (${test} to ${end}, first level ${
    levelLabel(alpha)
  })`;
  return beside(table(results), { other: table(baseline), labels, name });
}
