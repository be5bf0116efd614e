// Tables of the results that go past the paper.
import { type BaseName, FORECASTERS } from "../../forecasters/registry.ts";
import { formatCsv } from "../../sources/csv.ts";
import type { BeyondResults, BeyondRow, EraSpan } from "../../study/beyond.ts";
import { where } from "../../study/cases.ts";
import { SHORTFALL_ALPHA, type Variant, variantLabel } from "../../study/protocol.ts";
import { bps, count, fixed, levelLabel, percent, withInterval } from "../../support/format.ts";
import { indexName } from "../provenance.ts";
import { type Table, toMarkdown } from "../table.ts";
import { csvCell } from "./paper_tables.ts";

export function modelLabel({ base, variant }: { base: BaseName; variant: Variant }): string {
  return FORECASTERS[base].label + (variant === "base" ? "" : ` + ${variantLabel(variant)}`);
}

export function eraLabel({ group, series, first, last }: EraSpan): string {
  return `${group === "market" ? "Market" : `${series} portfolios`}, ${first} to ${last}`;
}

export function rowsIn(
  { rows }: BeyondResults,
  { era, group, alpha }: Pick<BeyondRow, "era" | "group" | "alpha">,
): BeyondRow[] {
  return where(rows, { era, group, alpha });
}

/** The scaled calibrator and the strongest or most telling of its rivals. */
export function isHeadline({ base, variant }: BeyondRow): boolean {
  return (variant === "scaled" && ["hs", "garch", "gjr"].includes(base)) ||
    ["hs twc", "hs rwc", "garch twc", "gjr twc", "fhs base", "ewma base"].includes(
      `${base} ${variant}`,
    );
}

export function beyondCaption({ data }: BeyondResults): string {
  return `French Data Library; market: ${indexName(data)}`;
}

export function eraTable(span: EraSpan, rows: BeyondRow[]): Table {
  const crash = rows.some((row) => row.crash);
  return {
    title: `${eraLabel(span)} (${count(span.days)} days), ${levelLabel(rows[0].alpha)} VaR`,
    header: [
      ...[
        "Model",
        "Rate (%)",
        "Error",
        "Q1 (%)",
        "Q5 (%)",
        "VaR",
        "DQ",
        "Pinball",
        "Less GARCH + TWC",
      ],
      ...crash ? ["Oct 1987"] : [],
    ],
    rows: rows.map((row) => [
      ...[modelLabel(row), percent(row.rate), percent(row.error), percent(row.q1), percent(row.q5)],
      ...[bps(row.averageBound), row.dqPasses, bps(row.pinball, 2)],
      withInterval(row.pinballGap, (gap) => bps(gap, 2)),
      ...crash ? [fixed(row.crash!.exceedances, 1)] : [],
    ]),
  };
}

export const ERA_TABLE_KEY: string =
  "Error is the mean |rate − α| in points. VaR and pinball loss are in bps, and lower is better. DQ " +
  "counts the series that pass. Brackets hold 95% block-bootstrap intervals, given where there are " +
  "126 days or more. Oct 1987 is the number of exceedances a series in that month.";

export function shortfallTable(span: EraSpan, rows: BeyondRow[]): Table {
  return {
    title: `Expected shortfall at ${levelLabel(SHORTFALL_ALPHA)}: ${eraLabel(span)}`,
    header: ["Model", "VaR (bps)", "ES (bps)", "Z₂", "FZ0 loss"],
    rows: rows.filter(({ shortfall }) => shortfall).map((row) => [
      ...[modelLabel(row), bps(row.averageBound), bps(row.shortfall!.averageShortfall!)],
      ...[fixed(row.shortfall!.z2, 2), fixed(row.shortfall!.fz0, 3)],
    ]),
    notes: [
      "Z₂ is 0 for a right ES, and negative for one that is too low. Lower FZ0 loss is better; it " +
      "needs a positive ES on every day. No conformal guarantee covers expected shortfall.",
    ],
  };
}

export function latentTable(results: BeyondResults): Table {
  return {
    title: "Hidden Markov regimes less the paper's, in RWC at 99%",
    header: ["Data", "Base", "Pinball (bps)", "Q5 rate (points)"],
    rows: results.eras.flatMap((span) =>
      rowsIn(results, { ...span, alpha: 0.01 }).filter(({ hmmGaps }) => hmmGaps).map((
        { base, hmmGaps },
      ) => [
        ...[eraLabel(span), FORECASTERS[base].label],
        withInterval(hmmGaps!.pinball, (gap) => bps(gap, 2)),
        withInterval(hmmGaps!.stress, percent),
      ])
    ),
    notes: ["Negative pinball differences favour the hidden Markov map."],
  };
}

export function beyondMarkdown(results: BeyondResults): string {
  const tables = results.eras.flatMap((span) => {
    const [strict, loose] = [0.01, SHORTFALL_ALPHA].map((alpha) =>
      rowsIn(results, { ...span, alpha })
    );
    return [eraTable(span, strict), eraTable(span, loose), shortfallTable(span, loose)];
  });
  return [
    `# Beyond the paper\n\nNone of this is in the paper. Data: ` +
    `${beyondCaption(results)}.\n\n${ERA_TABLE_KEY}\n`,
    ...[latentTable(results), ...tables].map((table) => toMarkdown(table, "##")),
  ].join("\n");
}

export function beyondCsv(results: BeyondResults): string {
  const scaled = (factor: number, value?: number | null): number | null =>
    typeof value === "number" ? factor * value : null;
  const records = results.rows.map((row) => {
    const { first, last } = where(results.eras, { era: row.era, group: row.group })[0];
    const labels = {
      era: row.era,
      group: row.group,
      first,
      last,
      base: FORECASTERS[row.base].label,
      method: variantLabel(row.variant),
    };
    const values = {
      alpha: row.alpha,
      series: row.series,
      exceedance_pct: 100 * row.rate,
      abs_error_pp: 100 * row.error,
      q1_pct: scaled(100, row.q1),
      q5_pct: scaled(100, row.q5),
      var_bps: 10_000 * row.averageBound,
      dq_passes: row.dqPasses,
      pinball_bps: 10_000 * row.pinball,
      pinball_gap_bps: 10_000 * row.pinballGap.estimate,
      gap_low_bps: scaled(10_000, row.pinballGap.interval?.[0]),
      gap_high_bps: scaled(10_000, row.pinballGap.interval?.[1]),
      es_bps: scaled(10_000, row.shortfall?.averageShortfall),
      z2: row.shortfall?.z2 ?? null,
      fz0: row.shortfall?.fz0 ?? null,
      october_1987_exceedances: row.crash?.exceedances ?? null,
    };
    const cells = Object.entries(values).map(([name, value]) => [name, csvCell(name, value)]);
    return { ...labels, ...Object.fromEntries(cells), data: beyondCaption(results) };
  });
  return formatCsv([
    Object.keys(records[0]),
    ...records.map((record) => Object.values<string>(record)),
  ]);
}
