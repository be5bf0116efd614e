// Where a command reads and writes. `deno task` runs in the project's root, so the tasks write to
// the checkout; an installed copy runs in the caller's folder, and writes there and to their cache.
import { join, resolve } from "node:path";
import { PROJECT_ROOT } from "../sources/files.ts";

function inCheckout(): boolean {
  return Deno.realPathSync(Deno.cwd()) === Deno.realPathSync(PROJECT_ROOT);
}

/** A path as the user meant it: from the folder in which they typed the command. */
export function userPath(path: string): string {
  return resolve(inCheckout() && Deno.env.get("INIT_CWD") || Deno.cwd(), path);
}

function userCacheFolder(): string {
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE") ?? Deno.cwd();
  const system = Deno.build.os === "darwin"
    ? join(home, "Library", "Caches")
    : join(home, ".cache");
  return join(
    Deno.env.get("XDG_CACHE_HOME") || Deno.env.get("LOCALAPPDATA") || system,
    "conformal-var",
  );
}

export interface Folders {
  /** Receives paper-tables/, figures/ and data/results/. */
  out: string;
  cache: string;
  /** Where the French files are looked for; downloads go to the first. */
  raw: string[];
}

export function foldersFor(outFlag?: string): Folders {
  const usual = inCheckout() ? join(PROJECT_ROOT, "data") : userCacheFolder();
  const out = outFlag === undefined ? Deno.cwd() : userPath(outFlag);
  const store = outFlag === undefined ? usual : join(out, "data");
  const raw = [store, usual, join(Deno.cwd(), "data")].map((folder) => join(folder, "raw"));
  return { out, cache: join(store, "cache"), raw };
}
