// Work that shows its progress and can be stopped, by Jupyter's Stop or by a later move of a control.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Progress } from "../../engine/progress.ts";
import { InputError } from "../../support/input_error.ts";
import { progressLine } from "../../views/progress.ts";
import { textBundle } from "../bundles.ts";
import { drained, Output } from "../output.ts";

/** Why work ended early. */
export class Stopped extends InputError {}

/** A piece of work: how it is stopped, and where it tells of its progress. */
export interface Work {
  signal: AbortSignal;
  report(line: string): void;
}

const running = new Set<AbortController>();
const current = new AsyncLocalStorage<Work>();

/** The work ended because a cell took its place. */
export class Replaced extends Stopped {}

export function stopAll(reason: Stopped = new Stopped("Stopped.")): void {
  for (const controller of running) controller.abort(reason);
}

function inKernel(): boolean {
  try {
    return !!Deno.jupyter;
  } catch {
    return false;
  }
}

// Jupyter's Stop is this signal. With no listener it would end the kernel.
if (inKernel()) Deno.addSignalListener("SIGINT", () => stopAll());

/** Runs `task` as a piece of work of its own. All that it starts belongs to that work. */
export async function asWork<Result>(
  task: (work: Work) => Promise<Result>,
  { report, controller = new AbortController() }: Pick<Work, "report"> & {
    controller?: AbortController;
  },
): Promise<Result> {
  const work = { signal: controller.signal, report };
  running.add(controller);
  try {
    return await current.run(work, () => task(work));
  } finally {
    running.delete(controller);
  }
}

export function progressOf({ report }: Work): Progress {
  let began = performance.now();
  return (stage, progress) => {
    if (progress.done === 0) began = performance.now();
    report(progressLine(stage, { ...progress, seconds: (performance.now() - began) / 1000 }));
  };
}

/**
 * Shows progress while `task` runs, and then `summary` in its place, so that no timing is saved.
 * Within other work it has no line of its own, and reports through that.
 */
export async function withProgress<Result>(
  task: (progress: Progress, work: Work) => Promise<Result>,
  summary: (result: Result) => string,
): Promise<Result> {
  const outer = current.getStore();
  if (outer) return await task(progressOf(outer), outer);
  const output = new Output();
  await output.show(textBundle("Working…"));
  let outcome = "";
  try {
    const report = (line: string): void => void output.replace(textBundle(line));
    const result = await asWork((work) => task(progressOf(work), work), { report });
    outcome = summary(result);
    return result;
  } finally {
    await output.replace(textBundle(outcome));
    await drained();
  }
}
