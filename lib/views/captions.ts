// Captions are made from the assumptions that results carry, so they cannot be wrong.
import { mean } from "../stats/moments.ts";
import { PAPER_PERIODS } from "../study/assumptions/protocol.ts";
import { departuresOf } from "../study/assumptions/stated.ts";
import { indexName } from "../study/data/french_data.ts";
import type { Focus } from "../study/findings/focus.ts";
import type { ModelSettings, SettingSource } from "../study/models/method_settings.ts";
import type { ResultRow, StudyResults } from "../study/results.ts";
import { levelLabel, listed, percent } from "../support/format.ts";
import { distinct, groupBy } from "../support/records.ts";
import { baseLabel, isFeedback, modelLabel } from "../walk_forward/methods.ts";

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

/** Where the settings came from. It does not count the rounding of weights, which is no choice of tuning. */
function settingsOrigin({ preset, settings, periods }: StudyResults): string {
  const modelsWith = (wanted: SettingSource): ModelSettings[] =>
    settings.filter(({ sources }) =>
      sources
        ? Object.entries(sources).some(([name, source]) =>
          source === wanted && name !== "negligibleWeight"
        )
        : wanted === (preset === "paper" ? "preset" : "tuned")
    );
  const [inferred, tuned] = [modelsWith("preset"), modelsWith("tuned")];
  if (inferred.length === 0 && tuned.length === 0) {
    return "settings as given, or the methods' defaults";
  }
  if (inferred.length === 0) {
    return `settings from our own tuning${preset === "tuned" ? " (preset tuned)" : ""}`;
  }
  // The paper tuned them on its validation days, and we inferred them from its results on its test days.
  const seen = periods.end >= PAPER_PERIODS.validation && periods.test <= PAPER_PERIODS.end;
  const others = distinct(
    tuned.map(({ base, method, alpha }) =>
      `${modelLabel({ base, variant: method })} at ${levelLabel(alpha)}`
    ),
  );
  return `settings inferred from the paper (preset paper${
    seen ? ", chosen with these test days in view" : ""
  })` +
    (others.length > 0 ? `, but tuned for ${listed(others)}` : "");
}

/** Which data, days and settings an output rests on. */
export function caption(results: StudyResults, subject: string = indexName(results.data)): string {
  const { periods, suspects = [] } = results;
  const untrusted = suspects.length > 0
    ? `. Not to be trusted: ${suspects.map(({ name }) => name).join(", ")}`
    : "";
  return `${subject}, ${periods.test} to ${periods.end}, ${settingsOrigin(results)}` +
    departuresSentence(departuresOf(results)) + untrusted;
}

/** The same for daily results. */
export function focusCaption({ subject, source, departures }: Focus, withBase = true): string {
  const { split: { dates, test }, alpha, base } = subject;
  return `${source}, ${dates[test]} to ${dates.at(-1)}, ${levelLabel(alpha)} VaR` +
    (withBase ? `, ${baseLabel(base)} base` : "") + departuresSentence(departures);
}

/** What a table of these rows must warn of. */
export function cautions(results: StudyResults, rows: ResultRow[] = []): string[] {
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
  const suspicions = results.suspects?.map(({ warning }) => warning) ?? [];
  const data = results.dataWarnings
    ? [
      `The data files drew ${results.dataWarnings.length} warning(s), which are listed with the assumptions.`,
    ]
    : [];
  return [
    ...results.notes,
    ...data,
    ...[...suspicions, ...warnings].map((text) => `Warning: ${text}`),
  ];
}
