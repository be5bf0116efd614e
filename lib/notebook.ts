// What the notebooks in notebooks/ call. Users keep copies of them, so nothing here is ever removed.
export * from "./mod.ts";
export * from "./study.ts";
export { show, showFixed } from "./notebook/display.ts";
export { assuming, plainly } from "./notebook/gate.ts";
export * from "./notebook/legacy/lab_views.ts";
export { importUnlocked } from "./notebook/legacy/unlocked_import.ts";
export { newStudy } from "./notebook/session.ts";
export { writeAtomically } from "./sources/files.ts";
export { normalQuantile } from "./stats/distributions.ts";
export { judgeClaims } from "./study/audit/claims.ts";
export { scorecard } from "./study/audit/scorecard.ts";
export { focusOn } from "./study/findings/focus.ts";
export { aggregatePanel, panelFrame } from "./study/findings/panel.ts";
export { resultRowOf } from "./study/results.ts";
export { swapDistances } from "./study/theory/total_variation.ts";
export { runTrials, theoryAssumptions } from "./study/theory/trials.ts";
export { modelLabel } from "./walk_forward/methods.ts";
export { bps, percent, withInterval } from "./support/format.ts";
export { pl } from "./support/polars.ts";
export { where } from "./support/records.ts";
export { bookTable } from "./views/analysis/book_table.ts";
export { rankingTable } from "./views/analysis/comparison.ts";
export { analysisCharts, contributionsChart } from "./views/analysis/charts.ts";
export { inputListing, verdictHtml, warningsHtml } from "./views/analysis/report.ts";
export * as analystTables from "./views/analysis/tables.ts";
export { PORTFOLIOS } from "./views/captions.ts";
export * from "./views/charts/beyond.ts";
export * from "./views/charts/comparisons.ts";
export * from "./notebook/lessons/daily_charts.ts";
export * from "./notebook/lessons/mornings.ts";
export * from "./notebook/lessons/explorers.ts";
export * from "./views/charts/frontier.ts";
export * from "./views/charts/over_time.ts";
export * from "./views/charts/robustness.ts";
export * from "./views/charts/scorecard.ts";
export * from "./notebook/lessons/theory.ts";
export * from "./views/sentences.ts";
export * from "./views/tables/beyond.ts";
export * from "./views/tables/claims.ts";
export { crossSectionTable } from "./views/tables/paper_tables.ts";
export * from "./views/tables/robustness.ts";
export { agreementTable, independenceNote, scoreTable } from "./views/tables/scorecard.ts";
export {
  crossSection,
  diagnosticsTable,
  periodsTable,
  validationTable,
  weightsTable,
} from "./views/tables/study_tables.ts";
export { readAssumptions } from "./study/assumptions/file.ts";
export { colourOf } from "./views/charts/theme.ts";
export { chiSquareSurvival } from "./stats/distributions.ts";
export { baseLabel, variantLabel } from "./walk_forward/methods.ts";
export * from "./views/tables/versions.ts";
export * from "./notebook/lessons/by_hand.ts";
