// Results go to standard output; progress, warnings and errors to standard error.
import { fileURLToPath } from "node:url";
import type { Progress } from "../engine/progress.ts";
import { reasonOf } from "../sources/files.ts";
import { InputError, messageOf } from "../support/input_error.ts";
import { shellWord } from "../support/shell_word.ts";
import { progressLine } from "../views/progress.ts";
import { printable } from "../views/table.ts";
import { denoTooOld } from "./deno_version.ts";

const CLEAR_LINE = "\r\x1b[2K";
const PLAIN_LINE_EVERY_MS = 5000;

const isFancy = (): boolean => Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";

function writeError(text: string): void {
  Deno.stderr.writeSync(new TextEncoder().encode(text));
}

export function print(text: string): void {
  try {
    console.log("%s", printable(text));
  } catch (error) {
    throw new InputError(
      `Cannot write the output: ${reasonOf(error)}. Make room, or send it elsewhere.`,
    );
  }
}

export function tell(text: string): void {
  console.error("%s", printable(text));
}

export function complain(label: "warning" | "error", text: string): void {
  const colour = label === "error" ? 31 : 33;
  const heading = isFancy() && !Deno.noColor ? `\x1b[${colour}m${label}:\x1b[0m` : `${label}:`;
  console.error("%s", `${isFancy() ? CLEAR_LINE : ""}${heading} ${printable(text)}`);
}

/** One line that updates on a terminal, and a plain line now and then elsewhere. */
export function terminalProgress(): Progress {
  let began = 0;
  let printed = 0;
  return (stage, progress) => {
    const now = performance.now();
    const finished = progress.done === progress.jobs;
    if (progress.done === 0) began = now;
    const line = progressLine(stage, { ...progress, seconds: (now - began) / 1000 });
    if (isFancy()) writeError(CLEAR_LINE + line + (finished ? "\n" : ""));
    else if (progress.done === 0 || finished || now - printed > PLAIN_LINE_EVERY_MS) {
      printed = now;
      tell(line);
    }
  };
}

function needsAllAccess(error: unknown): boolean {
  return error instanceof Deno.errors.NotCapable && /--allow-all/.test(error.message);
}

function allAccessMessage(error: unknown): string {
  const program = fileURLToPath(Deno.mainModule);
  const words = [Deno.execPath(), "run", "--allow-all", program, ...Deno.args].map(shellWord);
  return `${
    messageOf(error).split(", run again")[0]
  }. Deno asks that for network drives and special paths. ` +
    `Copy the file to a local folder, or run this:\n  ${words.join(" ")}`;
}

/** Runs a command. The user's mistakes end in one message; a bug of ours keeps its stack trace. */
export async function exitOnError(run: () => Promise<unknown>): Promise<void> {
  try {
    const tooOld = denoTooOld(Deno.version.deno);
    if (tooOld) throw new InputError(tooOld);
    await run();
  } catch (error) {
    const { NotCapable, PermissionDenied } = Deno.errors;
    if (![InputError, NotCapable, PermissionDenied].some((kind) => error instanceof kind)) {
      throw error;
    }
    complain("error", needsAllAccess(error) ? allAccessMessage(error) : messageOf(error));
    Deno.exit(1);
  }
}
