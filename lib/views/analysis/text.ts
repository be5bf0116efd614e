// What the commands print.

import { isBook, modelsInUse } from "../../analysis/book/book.ts";
import type { Analysis, Inspection, SeriesAnalysis } from "../../analysis/types.ts";
import { count } from "../../support/format.ts";
import { distinct, where } from "../../support/records.ts";
import { toText } from "../table.ts";
import { bookTable } from "./book_table.ts";
import {
  alarmSentence,
  bookSentence,
  comparisonSentences,
  nextDaySentences,
  reasonsText,
} from "./findings.ts";
import {
  contributionsTables,
  inputSentences,
  kindText,
  overviewTable,
  readingSentence,
  shortfallTable,
  testsTable,
  trafficLightTable,
} from "./tables.ts";

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const warned = (lines: string[]): string[] => lines.map((line) => `Warning: ${line}`);

export function inspectionText(input: Inspection): string {
  return [
    [input.source, ...indented([...inputSentences(input), ...warned(input.warnings)])],
    ...input.series.map((
      series,
    ) => [readingSentence(series), ...indented([...series.notes, ...warned(series.warnings)])]),
  ].map((lines) => lines.join("\n")).join("\n\n");
}

function levelText(series: SeriesAnalysis): string {
  const { next, models, level, shortfalls } = series;
  // `calibrate` leads with the next day and stays short; `backtest` shows every test.
  const tables = next ? [overviewTable(series), ...contributionsTables(series)] : [
    ...[overviewTable(series), trafficLightTable(series), ...models.map(testsTable)],
    ...shortfalls.length ? [shortfallTable(series)] : [],
  ];
  const verdicts = models.flatMap((
    model,
  ) => [model.verdict.headline, ...next ? [] : [`  ${reasonsText(model, level)}`]]);
  return [
    indented(series.choices),
    nextDaySentences(series),
    [...verdicts, ...modelsInUse(series).map(alarmSentence), ...comparisonSentences(series)],
    ...tables.map((table) => [toText(table)]),
  ].filter((lines) => lines.length > 0).map((lines) => lines.join("\n")).join("\n\n");
}

export function analysisText(analysis: Analysis): string {
  const { input, series } = analysis;
  const notes = input.notes.filter((note) =>
    /^(Skipped|Another|It has no dates|Columns .* all hold dates)/.test(note)
  );
  if (isBook(analysis)) {
    const readings = distinct(input.series.map(kindText)).join(" or ");
    const heading = `${input.source}: ${
      count(input.series.length)
    } series, read as ${readings} (inspect says more).`;
    return [
      [heading, ...indented(notes)].join("\n"),
      toText(bookTable(analysis)),
      bookSentence(analysis),
    ].join("\n\n");
  }
  const [reading] = where(input.series, { name: series[0].name });
  return [
    `${input.source}: ${readingSentence(reading)}`,
    ...indented([...notes, ...reading.notes]),
    series.map(levelText).join("\n\n"),
  ].join("\n");
}
