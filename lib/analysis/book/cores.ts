// Spreads the series of a book over the cores.

import { moduleBeside, Pool } from "../../engine/pool.ts";
import { type Progress, track } from "../../engine/progress.ts";
import { ANALYSIS_JOBS } from "./jobs.ts";

/** How the work is done. None of it changes a result. */
export interface Execution {
  /** How many cores to use; 0 stays in this thread. By default all, where Deno may read its own files. */
  workers?: number;
  /** Called as the series of a book are done. */
  progress?: Progress;
}

type Offered = typeof ANALYSIS_JOBS;

/** Fewer jobs than this are done before a worker has started. */
const WORTH_WORKERS = { calibrate: 8, compare: 2 };

function usableCores(): number {
  const mayLoad = "Deno" in globalThis &&
    Deno.permissions.querySync({ name: "read" }).state === "granted";
  return mayLoad && navigator.hardwareConcurrency > 1 ? navigator.hardwareConcurrency : 0;
}

export async function onCores<Name extends keyof Offered>(
  inputs: Parameters<Offered[Name]>[0][],
  { job, stage, workers, progress }: Execution & { job: Name; stage: string },
): Promise<Awaited<ReturnType<Offered[Name]>>[]> {
  const isMuch = inputs.length >= WORTH_WORKERS[job];
  const size = "Worker" in globalThis ? workers ?? (isMuch ? usableCores() : 0) : 0;
  const pool = new Pool(
    { jobs: ANALYSIS_JOBS, module: moduleBeside(import.meta.url, "worker") },
    size,
  );
  const finished = track(stage, {
    costs: inputs.map(() => 1),
    progress: isMuch ? progress : undefined,
  });
  const outputs: Awaited<ReturnType<Offered[Name]>>[] = [];

  const queue = inputs.entries();
  const work = async (): Promise<void> => {
    for (const [i, input] of queue) {
      outputs[i] = await pool.run(job, input);
      finished(1);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.max(1, size) }, work));
    return outputs;
  } finally {
    pool.close();
  }
}
