// The daily job's file: its format, its lock, and its checks.
import { dirname } from "node:path";
import { reasonOf, sha256, statOf, writeAtomically } from "../../sources/files.ts";
import { InputError } from "../../support/input_error.ts";
import type { State } from "./state.ts";

const FORMAT = "conformal-var daily state";
const VERSION = 1;

/**
 * Holds `path` until the result is closed. The system releases the lock if the process dies. The
 * lock file stays: removing it would let two later runs each lock a different file.
 */
export function lockState(path: string): Deno.FsFile {
  if (!("Deno" in globalThis)) {
    throw new InputError(
      "A daily state needs a file lock, which Node lacks. Use Deno, or the command conformal-var.",
    );
  }
  let file: Deno.FsFile;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    file = Deno.openSync(`${statOf(path) ? Deno.realPathSync(path) : path}.lock`, {
      create: true,
      write: true,
    });
  } catch (error) {
    throw new InputError(`Cannot write beside ${path}: ${reasonOf(error)}. Choose another path.`);
  }
  if (file.tryLockSync(true)) return file;
  file.close();
  throw new InputError(`Another run is using ${path}. Wait for it to end, then run again.`);
}

/** `undefined` if there is no such file yet. */
export function readState(path: string): State | undefined {
  if (!statOf(path)) return undefined;
  const damaged = (why: string): InputError =>
    new InputError(
      `${path} is damaged or is no state file (${why}), and was left as it is. Restore it from a ` +
        "backup, or name a new file and give the full history.",
    );
  let stored;
  try {
    stored = JSON.parse(Deno.readTextFileSync(path));
  } catch (error) {
    throw damaged(error instanceof SyntaxError ? "it is not whole JSON" : reasonOf(error));
  }
  if (stored?.format !== FORMAT) throw damaged("it has another format");
  if (stored.version !== VERSION) {
    throw new InputError(
      `${path} has format version ${stored.version}, and this release reads ${VERSION}. Update conformal-var.`,
    );
  }
  if (stored.sha256 !== sha256(JSON.stringify(stored.state ?? null))) {
    throw damaged("its checksum is wrong");
  }
  if (stored.state.options.bandwidth === null) stored.state.options.bandwidth = Infinity;
  return stored.state;
}

export function writeState(path: string, state: State): void {
  const body = JSON.stringify(state);
  const header = JSON.stringify({ format: FORMAT, version: VERSION, sha256: sha256(body) });
  writeAtomically(path, `${header.slice(0, -1)},\n"state":${body}}\n`);
}
