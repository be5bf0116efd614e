// Captions are made from the assumptions that results carry, so they cannot be wrong.
import { mean } from "../stats/moments.ts";
import type { Focus } from "../study/findings/focus.ts";
import { indexName } from "../study/data/french_data.ts";
import type { ResultRow, StudyResults } from "../study/results.ts";
import { departuresOf } from "../study/assumptions/stated.ts";
import { baseLabel, isFeedback, modelLabel } from "../walk_forward/methods.ts";
import { levelLabel, percent } from "../support/format.ts";
import { distinct, groupBy } from "../support/records.ts";

export const PORTFOLIOS = "Sixteen portfolios of the French Data Library";

const NOTABLE_SATURATION = 0.1;

export function portfoliosName({ data, panel }: StudyResults): string {
  const size = distinct(panel.map(({ series }) => series)).length;
  return data.portfolios
    ? `${size} portfolio${size === 1 ? "" : "s"} (${data.portfolios})`
    : PORTFOLIOS;
}

export function departuresSentence(departures: string[]): string {
  return departures.length > 0 ? `. Unlike the paper: ${departures.join("; ")}` : "";
}

/** Which data, days and settings an output rests on. */
export function caption(results: StudyResults, subject: string = indexName(results.data)): string {
  const { periods, preset } = results;
  const settings = preset === "paper"
    ? "settings inferred from the paper"
    : "settings from our own tuning";
  return `${subject}, ${periods.test} to ${periods.end}, ${settings} (preset ${preset})` +
    departuresSentence(departuresOf(results));
}

/** The same for daily results. */
export function focusCaption({ subject, source, departures }: Focus, withBase = true): string {
  const { split: { dates, test }, alpha, base } = subject;
  return `${source}, ${dates[test]} to ${dates.at(-1)}, ${levelLabel(alpha)} VaR` +
    (withBase ? `, ${baseLabel(base)} base` : "") + departuresSentence(departures);
}

/** What a table of these rows must warn of. */
export function cautions(results: StudyResults, rows: ResultRow[]): string[] {
  const weighted = rows.filter(({ variant }) => !isFeedback(variant));
  const saturated = [
    ...groupBy(weighted, (row) => `${modelLabel(row)} at ${levelLabel(row.alpha)}`),
  ]
    .map(([name, group]) => ({ name, share: mean(group.map((row) => row.saturatedShare ?? 0)) }))
    .filter(({ share }) => share > NOTABLE_SATURATION)
    .map(({ name, share }) => `${name} (${percent(share, 0)}% of days)`);
  const warnings = saturated.length === 0 ? results.warnings : [
    ...results.warnings,
    `ρ = 1 on many days, where the bound is the largest past error and has no guarantee: ${
      saturated.join(", ")
    }.`,
  ];
  return [...results.notes, ...warnings.map((text) => `Warning: ${text}`)];
}
