// The one place that imports the CSV parser.
import Papa from "npm:papaparse@5.7.2";
import { InputError } from "../support/input_error.ts";

/** The rows of delimited text, blank ones included, so that row i is the file's line i + 1. */
export function parseCsv(text: string, delimiter = ","): string[][] {
  const { data, errors } = Papa.parse(text.replace(/\r+\n?/g, "\n"), { delimiter, newline: "\n" });
  if (errors.length === 0) return data;
  throw new InputError(`the quotes on line ${errors[0].row + 1} do not pair up. Correct them.`);
}

/** Rows by their header's names, from a plain comma-separated file. */
export function parseCsvRecords(text: string): Record<string, string>[] {
  const [header, ...rows] = parseCsv(text.trim());
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export function formatCsv(rows: (string | number | boolean | null)[][]): string {
  // A spreadsheet would run text that begins like a formula; the option puts an apostrophe first.
  return Papa.unparse(rows, { newline: "\n", escapeFormulae: /^(?!-?[\d.]+$)[=+\-@\t\r]/ }) + "\n";
}
