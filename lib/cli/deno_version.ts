/**
 * Before 2.7 Deno has no `tryLockSync`. Before 2.8.2 its task shell runs backticks in an argument,
 * or trips over a closing backslash, so the commands that we print would not be safe to paste.
 */
export const OLDEST_DENO = "2.8.2";

/** What to tell the user of this Deno, if it is too old. */
export function denoTooOld(version: string): string | undefined {
  if (version.localeCompare(OLDEST_DENO, "en", { numeric: true }) >= 0) return undefined;
  return `conformal-var needs Deno ${OLDEST_DENO} or later, and this is ${version}. Run "deno upgrade", or write "npx -y deno@2.9.6" for "deno".`;
}
