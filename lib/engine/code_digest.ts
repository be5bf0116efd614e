import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT, sha256 } from "../sources/files.ts";

function digestOf(folder: string): string {
  const entries = readdirSync(folder, { withFileTypes: true });
  const digests = entries.sort((a, b) => a.name < b.name ? -1 : 1).map((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? digestOf(path) : sha256(readFileSync(path));
  });
  return sha256(digests.join());
}

/** The digest of some folders of `lib/`, as they are on disk now. */
export function codeDigest(folders: readonly string[]): string {
  return folders.map((folder) => digestOf(join(PROJECT_ROOT, "lib", folder))).join();
}
