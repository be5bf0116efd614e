// An analysis for other programs.
import type { Analysis } from "../../analysis/types.ts";
import { formatCsv } from "../../sources/csv.ts";

/** The analysis without its daily arrays. */
export function analysisJson({ input, series }: Analysis): string {
  const summaries = series.map((
    { dates, losses: _losses, diagnostics: _daily, models, shortfalls, ...rest },
  ) => ({
    ...rest,
    first: dates[0],
    last: dates.at(-1),
    models: models.map(({ name, backtest }) => ({ name, ...backtest })),
    shortfalls: shortfalls.map(({ name, level, backtest }) => ({ name, level, ...backtest })),
  }));
  return JSON.stringify({ version: 1, series: summaries, input }, null, 2);
}

/** One row for each series and evaluated day of a calibration. */
export function dailyCsv({ series }: Analysis): string {
  const header = "series,date,loss,base,var,exceeded,effective_size,memory,saturated,fallback,es";
  const rows = series.flatMap(({ name, dates, losses, models: [base], diagnostics, shortfalls }) =>
    diagnostics!.map(({ value, effectiveSize, memory, saturated, fallback }, day) => [
      ...[name, dates[day], losses[day], base.bounds[day], value, Number(losses[day] > value)],
      ...[
        effectiveSize,
        memory,
        Number(saturated),
        Number(fallback),
        shortfalls.at(-1)?.values[day] ?? null,
      ],
    ])
  );
  return formatCsv([header.split(","), ...rows]);
}
