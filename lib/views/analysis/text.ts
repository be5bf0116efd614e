// What the commands print.
import type { Analysis, Inspection, SeriesAnalysis } from "../../analysis/types.ts";
import { toText } from "../table.ts";
import {
  inputSentences,
  overviewTable,
  readingSentence,
  shortfallTable,
  testsTable,
  trafficLightTable,
} from "./tables.ts";
import { comparisonSentences, nextDaySentences, verdictOf } from "./verdict.ts";

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const warned = (lines: string[]): string[] => lines.map((line) => `Warning: ${line}`);

export function inspectionText(input: Inspection): string {
  return [
    [input.source, ...indented([...inputSentences(input), ...warned(input.warnings)])],
    ...input.series.map((series) => [
      readingSentence(series),
      ...indented([...series.notes, ...warned(series.warnings)]),
    ]),
  ].map((lines) => lines.join("\n")).join("\n\n");
}

function seriesText(series: SeriesAnalysis, input: Inspection): string {
  const reading = input.series.find(({ name }) => name === series.name)!;
  const verdicts = series.models.map((model) => verdictOf(model, series.level));
  // `calibrate` leads with the next day and stays short; `backtest` shows every test.
  const tables = series.next ? [overviewTable(series)] : [
    ...[overviewTable(series), trafficLightTable(series), ...series.models.map(testsTable)],
    ...series.shortfalls.length ? [shortfallTable(series)] : [],
  ];
  return [
    [
      `${input.source}: ${readingSentence(reading)}`,
      ...indented([...reading.notes, ...series.choices]),
    ].join("\n"),
    nextDaySentences(series).join("\n"),
    [
      ...verdicts.flatMap(({ headline, reasons }) =>
        series.next ? [headline] : [headline, `  ${reasons}`]
      ),
      ...comparisonSentences(series),
    ].join("\n"),
    ...tables.map(toText),
  ].filter(Boolean).join("\n\n");
}

export function analysisText({ input, series }: Analysis): string {
  const skipped = input.notes.filter((note) => /^(Skipped|Another)/.test(note));
  return [...series.map((each) => seriesText(each, input)), ...skipped].join("\n\n");
}

/** Every warning, named by its series. */
export function warningsOf({ input, series }: Analysis): string[] {
  return [
    ...input.warnings,
    ...[...input.series, ...series].flatMap(({ name, warnings }) =>
      warnings.map((text) => `${name}: ${text}`)
    ),
  ];
}
