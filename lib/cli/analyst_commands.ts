// `inspect`, `calibrate` and `backtest`.
import { dirname } from "node:path";
import { calibrate } from "../analysis/calibrate.ts";
import { inspect } from "../analysis/inspect.ts";
import type { CalibrateOptions } from "../analysis/options.ts";
import type { Analysis } from "../analysis/types.ts";
import { validate } from "../analysis/validate.ts";
import { requireWritableFolder, statOf, writeAtomically } from "../sources/files.ts";
import { InputError } from "../support/input_error.ts";
import { analysisJson, dailyCsv } from "../views/analysis/data.ts";
import { htmlReport } from "../views/analysis/report.ts";
import { analysisText, inspectionText, warningsOf } from "../views/analysis/text.ts";
import { userPath } from "./paths.ts";
import { complain, print, tell } from "./terminal.ts";

export interface AnalystFlags
  extends Omit<CalibrateOptions, "columns" | "varColumns" | "esColumns"> {
  column?: string[];
  varColumn?: string[];
  esColumn?: string[];
  minEss?: number;
  json?: boolean;
  report?: string;
  out?: string;
}

/** The library's options for these flags. */
function optionsOf(flags: AnalystFlags): CalibrateOptions {
  const {
    column,
    varColumn,
    esColumn,
    minEss,
    state,
    json: _json,
    report: _report,
    out: _out,
    ...rest
  } = flags;
  const renamed = {
    columns: column,
    varColumns: varColumn,
    esColumns: esColumn,
    minEffectiveSize: minEss,
    state: state && userPath(state),
  };
  return Object.fromEntries(
    Object.entries({ ...rest, ...renamed }).filter(([, value]) => value !== undefined),
  );
}

function sourceOf(file: string): string {
  return file === "-" || file === "/dev/stdin" ? "-" : userPath(file);
}

/** Checked before any work, so that a bad path costs nothing and the input is never overwritten. */
function requireSafeOutputs(file: string, { out, report, state }: AnalystFlags): void {
  const real = (path: string): string => statOf(path)?.isFile ? Deno.realPathSync(path) : path;
  const taken = [real(sourceOf(file))];
  for (const [flag, given] of Object.entries({ out, report, state })) {
    if (given === undefined) continue;
    const path = real(userPath(given));
    if (taken.includes(path) || statOf(path)?.isDirectory) {
      throw new InputError(
        `--${flag} ${given} is a folder, the input or another output. Give it a file of its own.`,
      );
    }
    requireWritableFolder(dirname(path));
    taken.push(path);
  }
}

async function deliver(analysis: Analysis, { json, report, out }: AnalystFlags): Promise<void> {
  if (out) writeAtomically(userPath(out), dailyCsv(analysis));
  if (report) writeAtomically(userPath(report), await htmlReport(analysis));
  print(json ? analysisJson(analysis) : analysisText(analysis));
  for (const warning of warningsOf(analysis)) complain("warning", warning);
  for (const path of [out, report]) if (path) tell(`Wrote ${path}`);
}

export async function inspectCommand(file: string, flags: AnalystFlags): Promise<void> {
  const inspection = await inspect(sourceOf(file), optionsOf(flags));
  print(
    flags.json
      ? JSON.stringify({ version: 1, ...inspection }, null, 2)
      : inspectionText(inspection),
  );
}

export async function calibrateCommand(file: string, flags: AnalystFlags): Promise<void> {
  requireSafeOutputs(file, flags);
  await deliver(await calibrate(sourceOf(file), optionsOf(flags)), flags);
}

export async function backtestCommand(file: string, flags: AnalystFlags): Promise<void> {
  requireSafeOutputs(file, flags);
  await deliver(await validate(sourceOf(file), optionsOf(flags)), flags);
}
