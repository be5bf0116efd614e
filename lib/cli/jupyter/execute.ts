import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../support/input_error.ts";
import { jupyter } from "./environment.ts";

const CELL_TIMEOUT_SECONDS = 1800;

/** Runs a notebook's JSON through the real kernel, in notebooks/, and returns it with its outputs. */
export async function executeNotebook(
  json: string,
  name: string,
  env: Record<string, string> = {},
): Promise<string> {
  const child = jupyter("nbconvert", {
    args: [
      ...["--to=notebook", "--execute", "--stdin", "--stdout", "--log-level=ERROR"],
      `--ExecutePreprocessor.timeout=${CELL_TIMEOUT_SECONDS}`,
      "--ExecutePreprocessor.record_timing=False",
    ],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    env: { PYTHONUTF8: "1", CONFORMAL_VAR_CONTROLS: "still", ...env },
  }).spawn();
  const [{ success, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([json]).stream().pipeTo(child.stdin),
  ]);
  if (!success) {
    const log = stripVTControlCharacters(new TextDecoder().decode(stderr));
    throw new InputError(`${name} failed. ${log.split("CellExecutionError: ").at(-1)!.trim()}`);
  }
  const notebook = JSON.parse(new TextDecoder().decode(stdout));
  // The kernel's version would differ from one machine to the next.
  notebook.metadata = JSON.parse(json).metadata;
  return `${JSON.stringify(notebook, null, 1)}\n`;
}
