// Tables 1 to 3, ours and the paper's, in the paper's own columns and units.
import { join } from "node:path";
import { SIGNIFICANCE } from "../../backtests/exceedances.ts";
import { FORECASTERS } from "../../forecasters/registry.ts";
import { parseCsvRecords } from "../../sources/csv.ts";
import { PROJECT_ROOT } from "../../sources/files.ts";
import { where } from "../cases.ts";
import { aggregatePanel } from "../panel.ts";
import { ALPHAS, PAPER_BASES, PAPER_METHODS, variantLabel } from "../protocol.ts";
import type { PresetResults, ResultRow } from "../results.ts";

export type TableNumber = 1 | 2 | 3;

export interface PaperRow {
  alpha: number;
  base: string;
  method: string;
  values: Record<string, number | boolean | null>;
}

const times = (factor: number, value: number | null): number | null =>
  value === null ? null : factor * value;

export const isRejected = (p: number | null): boolean => p !== null && p < SIGNIFICANCE;

function inPrintOrder<Row extends Pick<ResultRow, "alpha" | "base" | "variant">>(
  rows: Row[],
  values: (row: Row) => PaperRow["values"],
): PaperRow[] {
  return ALPHAS.flatMap((alpha) =>
    ["base", ...PAPER_METHODS].flatMap((variant) =>
      PAPER_BASES.flatMap((base) => where(rows, { alpha, base, variant } as Partial<Row>))
    )
  ).map((row) => ({
    alpha: row.alpha,
    base: FORECASTERS[row.base].label,
    method: variantLabel(row.variant),
    values: values(row),
  }));
}

export function ourTable(table: TableNumber, { index, panel }: PresetResults): PaperRow[] {
  if (table === 1) {
    return inPrintOrder(index, (row) => ({
      exceedance_pct: 100 * row.rate,
      var_bps: 10_000 * row.averageBound,
      kupiec_rejects: isRejected(row.kupiecP),
      dq_rejects: isRejected(row.dqP),
      exceedances: row.exceedances,
      days: row.days,
      ci_low_pct: times(100, row.rateLow),
      ci_high_pct: times(100, row.rateHigh),
      pinball_bps: 10_000 * row.pinball,
      kupiec_p: row.kupiecP,
      independence_p: row.independenceP,
      conditional_coverage_p: row.conditionalP,
      dq_p: row.dqP,
    }));
  }
  if (table === 2) {
    const calibrated = where(index, { alpha: ALPHAS[0] }).filter(({ variant }) =>
      variant !== "base"
    );
    return PAPER_BASES.flatMap((base) =>
      inPrintOrder(where(calibrated, { base }), (row) => ({
        ...Object.fromEntries(
          [row.q1, row.q2, row.q3, row.q4, row.q5].map((
            rate,
            k,
          ) => [`q${k + 1}_pct`, times(100, rate)]),
        ),
        reg_mae_pp: 100 * row.regimeMae,
        reg_max_dev_pp: 100 * row.regimeMaxDev,
      }))
    );
  }
  return inPrintOrder(aggregatePanel(panel), (row) => ({
    abs_error_pp: 100 * row.error,
    q5_pct: times(100, row.q5),
    var_bps: 10_000 * row.averageBound,
    dq_passes: row.dqPasses,
    pinball_bps: 10_000 * row.pinball,
  }));
}

export function publishedTable(table: TableNumber): PaperRow[] {
  const text = Deno.readTextFileSync(join(PROJECT_ROOT, "data", "published", `table${table}.csv`));
  return parseCsvRecords(text).map(({ alpha, base, method, ...rest }) => ({
    alpha: Number(alpha),
    base,
    method,
    values: Object.fromEntries(
      Object.entries(rest).map(([name, cell]) => [name, JSON.parse(cell)]),
    ),
  }));
}
