import { DETAILED_SERIES, isBook, worstFirst } from "../../analysis/book/book.ts";
import type { Analysis, Inspection, SeriesAnalysis } from "../../analysis/types.ts";
import { levelLabel } from "../../support/format.ts";
import { distinct } from "../../support/records.ts";
import type { Spec } from "../charts/theme.ts";
import { escapeHtml, toHtml } from "../table.ts";
import { bookTable } from "./book_table.ts";
import { analysisCharts } from "./charts.ts";
import {
  alarmSentence,
  bookSentence,
  comparisonSentences,
  nextDaySentences,
  reasonsText,
  warningLines,
} from "./findings.ts";
import {
  contributionsTables,
  diagnosticsTable,
  inputSentences,
  overviewTable,
  readingSentence,
  shortfallTable,
  testsTable,
  trafficLightTable,
} from "./tables.ts";
import { inspectionText } from "./text.ts";

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 860px;
  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.8em; }
h1, h2, h3 { break-after: avoid; }
figure, .table, .verdict { break-inside: avoid; margin: 1em 0; }
svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; width: 100%; font-size: 13px; overflow-wrap: normal; }
td:first-child { overflow-wrap: anywhere; }
th, td { padding: 3px 8px; border-bottom: 1px solid #e2e2e2; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid #222; }
.table p { margin: 0.3em 0; }
.verdict { border-left: 5px solid #d55e00; padding: 0.1em 1em; }
.verdict.passes { border-color: #009e73; }
.verdict.unproven { border-color: #8a8a8a; }
.book .table { break-inside: auto; }
tr { break-inside: avoid; }
summary { cursor: pointer; padding: 2px 0; }
@media print { details:not([open]), .on-screen { display: none; } }
.next { font-size: 1.1em; }
@page { margin: 16mm; }
@media print { body { margin: 0; font-size: 12px; } table { font-size: 10.5px; } }`;

const METHOD_NOTE =
  "An exceedance is a loss strictly above the day's VaR. A model fails if Kupiec's " +
  "test, the DQ test or a test of its ES rejects it at 5%, if its last 250 days are in Basel's red zone, " +
  "if its VaR has seen its own day, or if its size is implausible. Finite-sample p-values are used where " +
  "they are given: exact for the tests of the count, and from 1,999 seeded simulations for the others. " +
  "Of all the tests, one will often reject by chance, and passing does not prove a model right. The rate's " +
  "interval is Clopper and Pearson's. The evidence is the wealth from betting against the model each day " +
  "(e-backtesting); it may be looked at daily.";

type Draw = (spec: Spec) => Promise<string>;

function list(items: string[]): string {
  return items.length
    ? `<ul>${items.map((item) => `<li>${escapeHtml(item)}</li>`).join("")}</ul>`
    : "";
}

export function verdictHtml(series: SeriesAnalysis): string {
  const verdicts = (series.next ? series.models.toReversed() : series.models).map((model) => {
    const { passes, conclusive, headline } = model.verdict;
    const look = !passes || model.monitor.alarm ? "" : conclusive ? " passes" : " unproven";
    return `<p class="verdict${look}"><b>${escapeHtml(headline)}</b> ${
      escapeHtml(`${reasonsText(model, series.level)} ${alarmSentence(model)}`)
    }</p>`;
  });
  const next = nextDaySentences(series).map((sentence) =>
    `<p class="next">${escapeHtml(sentence)}</p>`
  );
  return [...verdicts, ...next, list([...comparisonSentences(series), ...series.choices])].join(
    "\n",
  );
}

export function warningsHtml(analysis: Analysis): string {
  const warnings = warningLines(analysis);
  return warnings.length ? `<h3>Warnings</h3>${list(warnings)}` : "";
}

/** What `inspect` prints, for a notebook. */
export function inputListing(input: Inspection): { html: string } {
  return { html: `<pre style="white-space:pre-wrap">${escapeHtml(inspectionText(input))}</pre>` };
}

function headingOf({ title, level }: SeriesAnalysis, { series }: Analysis): string {
  const severalLevels = series.some((other) => other.level !== level);
  return escapeHtml(severalLevels ? `${title} at ${levelLabel(1 - level)}` : title);
}

async function evidenceHtml(series: SeriesAnalysis, draw: Draw): Promise<string> {
  const figures = await Promise.all(analysisCharts(series).map(draw));
  const tests = [
    overviewTable(series),
    ...contributionsTables(series),
    trafficLightTable(series),
    ...series.models.map(testsTable),
  ];
  return [
    ...figures.map((svg) => `<figure>${svg}</figure>`),
    "<h3>Tests</h3>",
    ...tests.map(toHtml),
    series.shortfalls.length ? toHtml(shortfallTable(series)) : "",
    series.weights ? `<h3>Diagnostics</h3>${toHtml(diagnosticsTable(series))}` : "",
  ].join("\n");
}

export function inputHtml(input: Inspection): string {
  const series = list(input.series.flatMap((each) => [readingSentence(each), ...each.notes]));
  const folded = input.series.length > DETAILED_SERIES
    ? `<details><summary>Each series</summary>${series}</details>`
    : series;
  return `<h2>How the input was read</h2>${list(inputSentences(input))}${folded}`;
}

async function seriesHtml(analysis: Analysis, draw: Draw): Promise<string> {
  const { series } = analysis;
  const verdicts = series.map((each) =>
    `<h2>Verdict: ${headingOf(each, analysis)}</h2>\n${verdictHtml(each)}`
  );
  const evidence = series.map(async (each) =>
    `<h2>Evidence: ${headingOf(each, analysis)}</h2>${await evidenceHtml(each, draw)}`
  );
  return [...verdicts, warningsHtml(analysis), ...await Promise.all(evidence)].join("\n");
}

async function bookHtml(analysis: Analysis, draw: Draw): Promise<string> {
  const ranked = worstFirst(analysis.series);
  const charted = ranked.slice(0, DETAILED_SERIES).map(async (each) =>
    `<h2>Verdict: ${headingOf(each, analysis)}</h2>\n${verdictHtml(each)}${await evidenceHtml(
      each,
      draw,
    )}`
  );
  const folded = ranked.slice(DETAILED_SERIES).map((each) =>
    `<details><summary>${headingOf(each, analysis)}</summary>${verdictHtml(each)}${
      [overviewTable(each), trafficLightTable(each)].map(toHtml).join("")
    }</details>`
  );
  return [
    `<p class="next">${escapeHtml(bookSentence(analysis))}</p>`,
    `<div class="book">${toHtml(bookTable(analysis))}</div>`,
    folded.length > 0
      ? `<p>The worst ${DETAILED_SERIES} follow in full. For the charts of another, run the command with --column.</p>`
      : "",
    warningsHtml(analysis),
    ...await Promise.all(charted),
    folded.length > 0 ? '<h2 class="on-screen">The other series</h2>' : "",
    ...folded,
  ].join("\n");
}

/** The report, with its charts drawn as SVG by `draw`. */
export async function reportPage(analysis: Analysis, draw: Draw): Promise<string> {
  const { input, series } = analysis;
  const levels = distinct(series.map(({ level }) => levelLabel(1 - level))).join(" and ");
  const span = series[0].horizon > 1 ? ` ${series[0].horizon}-day` : "";
  const title = escapeHtml(`${levels}${span} VaR validation: ${input.source}`);
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head><body>
<h1>${title}</h1>
${await (isBook(analysis) ? bookHtml : seriesHtml)(analysis, draw)}
${inputHtml(input)}
<h2>Method</h2><p>${METHOD_NOTE}</p>
</body></html>
`;
}
