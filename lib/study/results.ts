// The summaries in data/results/, from which every table and figure is built.
import { join } from "node:path";
import type { MethodName } from "../calibrators/calibrator.ts";
import type { ModelOptions } from "../forecasters/forecaster.ts";
import type { BaseName } from "../forecasters/registry.ts";
import { PROJECT_ROOT, writeAtomically } from "../sources/files.ts";
import { InputError, messageOf } from "../support/input_error.ts";
import type { BeyondResults } from "./beyond.ts";
import type { Contrasts } from "./claimed_contrasts.ts";
import type { Provenance } from "./data.ts";
import type { Summary } from "./evaluation.ts";
import { PRESET_NAMES, type PresetName } from "./presets.ts";
import type { Periods, Variant } from "./protocol.ts";
import type { SweepRow } from "./sweeps.ts";
import type { Candidate, Settings } from "./tuning.ts";

export interface ResultRow extends Summary {
  series: string;
  base: BaseName;
  alpha: number;
  variant: Variant;
}

export interface Cell {
  base: BaseName;
  alpha: number;
  method: MethodName;
}

/** The trailing 252-day count of exceedances, on the first and last day and whenever it changes. */
export interface RollingRow {
  variant: Variant;
  steps: [date: string, exceedances: number][];
}

export interface PresetResults {
  version: 1;
  preset: PresetName;
  data: Provenance;
  periods: Periods;
  models: (ModelOptions & { base: BaseName; version: number; failedFits: number })[];
  settings: (Cell & { settings: Settings })[];
  /** The validation score of every grid point, best first. The same under both presets. */
  tuning: (Cell & Candidate)[];
  index: ResultRow[];
  /** Empty for the bundled sample. */
  panel: ResultRow[];
  /** Index, GARCH base, 99%. */
  rolling: RollingRow[];
  /** Index, 99%. */
  sweeps: SweepRow[];
  contrasts: Contrasts | null;
}

export type Presets = Record<PresetName, PresetResults>;

export interface Results extends Presets {
  beyond?: BeyondResults;
}

export const COMMITTED_RESULTS: string = join(PROJECT_ROOT, "data", "results");

const SIGNIFICANT_DIGITS = 8;

/** Rounds as the stored files do, so that outputs are the same from memory and from disk. */
export function rounded<T>(results: T): T {
  return JSON.parse(JSON.stringify(results, (name, value) => {
    if (typeof value !== "number") return value;
    if (!Number.isFinite(value)) throw new Error(`The result "${name}" is ${value}.`);
    return Number(value.toPrecision(SIGNIFICANT_DIGITS));
  }));
}

/** One row a line, so that a diff shows which rows changed. */
function format(results: object): string {
  const fields = Object.entries(results).map(([name, value]) =>
    Array.isArray(value) && value.length > 0
      ? `"${name}": [\n${value.map((row) => JSON.stringify(row)).join(",\n")}\n]`
      : `"${name}": ${JSON.stringify(value)}`
  );
  return `{\n${fields.join(",\n")}\n}\n`;
}

export function writeResults(folder: string, results: Results): void {
  for (const [name, part] of Object.entries(results)) {
    writeAtomically(join(folder, `${name}.json`), format(part));
  }
}

export function readResults(folder: string = COMMITTED_RESULTS): Required<Results> {
  const parts = [...PRESET_NAMES, "beyond"].map((name) => {
    const path = join(folder, `${name}.json`);
    try {
      const part = JSON.parse(Deno.readTextFileSync(path));
      if (part.version !== 1) throw new Error(`its version is ${part.version}, not 1`);
      const lists = name === "beyond" ? ["eras", "rows"] : ["index", "panel", "rolling", "sweeps"];
      const absent = lists.find((list) => !part[list]?.length);
      if (absent) throw new Error(`it has no "${absent}"`);
      return [name, part];
    } catch (error) {
      throw new InputError(
        `Cannot use ${path}: ${messageOf(error)}. ` +
          "Restore it, or run reproduce with the French files.",
      );
    }
  });
  return Object.fromEntries(parts);
}
