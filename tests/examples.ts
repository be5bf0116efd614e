// The terminal examples of a page of the docs.
import { join } from "node:path";
import { PROJECT_ROOT } from "../lib/sources/files.ts";
import { assert, assertSucceeded } from "./helpers.ts";

export function pageOf(name) {
  return Deno.readTextFileSync(join(PROJECT_ROOT, "docs", name));
}

/** Each `$ deno …` line: its words, the file that it is sent to, and the output shown under it. */
export function examplesOf(page) {
  return [...page.matchAll(/^\$ deno (.*)\n([^]*?)(?=^\$ |^```)/gm)].map(([, command, shown]) => {
    const [words, target] = command.split(" > ");
    return { command, words: words.split(" "), target, shown };
  });
}

/** Checks a finished example, or saves its output in `folder`. In what is shown, "…" stands for any text. */
export function assertAsShown(result, { example: { target, shown }, folder }) {
  assertSucceeded(result);
  if (target) return folder.write(target, result.stdout);
  const parts = shown.split("…").map((part) => RegExp.escape(part.trim()));
  assert.match(result.stdout.trim(), new RegExp(`^${parts.join("[^]*")}$`));
}
