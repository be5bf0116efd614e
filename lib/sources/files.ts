import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../support/input_error.ts";

/** The checkout or the installed package. */
export const PROJECT_ROOT: string = fileURLToPath(new URL("../../", import.meta.url));

export function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return undefined;
  }
}

/** The system's reason for a failure, without the call and the path that Deno appends. */
export function reasonOf(error: unknown): string {
  return messageOf(error).replace(/ \(os error.*/s, "").toLowerCase();
}

/** Makes the folder if need be, and proves that it can be written to. */
export function requireWritableFolder(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
    Deno.removeSync(Deno.makeTempFileSync({ dir: folder }));
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${reasonOf(error)}. Choose another folder.`);
  }
}

/** Replaces the file in one step, so that a crash leaves the old contents or the new, whole. */
export function writeAtomically(path: string, contents: Uint8Array | string): void {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  const existing = statOf(path);
  const target = existing?.isFile ? Deno.realPathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${Deno.pid}.tmp`);
  try {
    if (existing && !existing.isFile) throw new Error("it is a folder or a device");
    Deno.mkdirSync(dirname(target), { recursive: true });
    const mode = existing?.mode ?? undefined;
    const file = Deno.openSync(draft, { write: true, create: true, truncate: true, mode });
    try {
      for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
      file.syncDataSync();
    } finally {
      file.close();
    }
    Deno.renameSync(draft, target);
  } catch (error) {
    if (statOf(draft)) Deno.removeSync(draft);
    throw new InputError(`Cannot write ${path}: ${reasonOf(error)}. Choose another path.`);
  }
}
