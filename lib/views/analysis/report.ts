import type { Analysis, Inspection, SeriesAnalysis } from "../../analysis/types.ts";
import { levelLabel } from "../../support/format.ts";
import { escapeHtml, toHtml } from "../table.ts";
import { analysisCharts } from "./charts.ts";
import {
  diagnosticsTable,
  inputSentences,
  overviewTable,
  readingSentence,
  shortfallTable,
  testsTable,
  trafficLightTable,
} from "./tables.ts";
import { inspectionText, warningsOf } from "./text.ts";
import { comparisonSentences, nextDaySentences, verdictOf } from "./verdict.ts";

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
.next { font-size: 1.1em; }
@page { margin: 16mm; }
@media print { body { margin: 0; font-size: 12px; } table { font-size: 10.5px; } }`;

const METHOD_NOTE = "An exceedance is a loss strictly above the day's VaR. The verdict rests on " +
  "Kupiec's test and the DQ test at 5%, by their finite-sample p-values where those are given: exact " +
  "for the tests of the count, and from 1,999 seeded simulations for the others. Of eight tests, one " +
  "will often reject by chance, and passing does not prove a model right. The rate's interval is from " +
  "a moving-block bootstrap with 63-day blocks.";

function list(items: string[]): string {
  return items.length
    ? `<ul>${items.map((item) => `<li>${escapeHtml(item)}</li>`).join("")}</ul>`
    : "";
}

export function verdictHtml(series: SeriesAnalysis): string {
  const verdicts = (series.next ? series.models.toReversed() : series.models).map((model) => {
    const { passes, headline, reasons } = verdictOf(model, series.level);
    return `<p class="verdict${passes ? " passes" : ""}"><b>${escapeHtml(headline)}</b> ` +
      `${escapeHtml(reasons)}</p>`;
  });
  const next = nextDaySentences(series).map((sentence) =>
    `<p class="next">${escapeHtml(sentence)}</p>`
  );
  return [...verdicts, ...next, list([...comparisonSentences(series), ...series.choices])].join(
    "\n",
  );
}

export function warningsHtml(analysis: Analysis): string {
  const warnings = warningsOf(analysis);
  return warnings.length ? `<h3>Warnings</h3>${list(warnings)}` : "";
}

/** What `inspect` prints, for a notebook. */
export function inputListing(input: Inspection): { html: string } {
  return { html: `<pre style="white-space:pre-wrap">${escapeHtml(inspectionText(input))}</pre>` };
}

async function evidenceHtml(series: SeriesAnalysis): Promise<string> {
  const { toSvg } = await import("../render.ts");
  const figures = await Promise.all(analysisCharts(series).map(toSvg));
  const tests = [
    overviewTable(series),
    trafficLightTable(series),
    ...series.models.map(testsTable),
  ];
  return [
    `<h2>Evidence: ${escapeHtml(series.name)}</h2>`,
    ...figures.map((svg) => `<figure>${svg}</figure>`),
    "<h3>Tests</h3>",
    ...tests.map(toHtml),
    series.shortfalls.length ? toHtml(shortfallTable(series)) : "",
    series.diagnostics ? `<h3>Diagnostics</h3>${toHtml(diagnosticsTable(series))}` : "",
  ].join("\n");
}

function inputHtml(input: Inspection): string {
  const series = input.series.flatMap((each) => [readingSentence(each), ...each.notes]);
  return `<h2>How the input was read</h2>${list([...inputSentences(input), ...series])}`;
}

/**
 * A validation report, as one HTML page with no script and no outside resource.
 *
 * @example
 * ```ts
 * import { calibrate, htmlReport, samplePath } from "conformal-var";
 *
 * const page = await htmlReport(await calibrate(await samplePath(), { from: "2018-01-01" }));
 * console.log(page.length);
 * ```
 */
export async function htmlReport(analysis: Analysis): Promise<string> {
  const { input, series } = analysis;
  const title = escapeHtml(`${levelLabel(1 - series[0].level)} VaR validation: ${input.source}`);
  const verdicts = series.map((each) =>
    `<h2>Verdict: ${escapeHtml(each.name)}</h2>\n${verdictHtml(each)}`
  );
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head><body>
<h1>${title}</h1>
${verdicts.join("\n")}
${warningsHtml(analysis)}
${(await Promise.all(series.map(evidenceHtml))).join("\n")}
${inputHtml(input)}
<h2>Method</h2><p>${METHOD_NOTE}</p>
</body></html>
`;
}
