import { extname } from "node:path";
import { InputError } from "../../support/input_error.ts";
import { type JobInput, type JobName, type JobOutput, type Reply, runJob } from "./jobs.ts";

// The npm package holds this file and its neighbour as JavaScript.
const WORKER_URL = new URL(`./worker${extname(import.meta.url)}`, import.meta.url);

/** Runs jobs on up to `size` workers, started when first needed; with size 0, in this thread. */
export class Pool {
  readonly #workers: Worker[] = [];
  readonly #idle: Worker[] = [];
  readonly #waiting: ((worker: Worker) => void)[] = [];

  constructor(readonly size: number) {}

  async run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>> {
    if (this.size === 0) return runJob(name, input);
    const worker = await this.#acquire();
    const reply = await new Promise<Reply>((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(`A worker failed: ${event.message}`));
      };
      worker.postMessage({ name, input });
    });
    const next = this.#waiting.shift();
    if (next) next(worker);
    else this.#idle.push(worker);
    if ("output" in reply) return reply.output as JobOutput<Name>;
    throw reply.isInputError ? new InputError(reply.failure) : new Error(reply.failure);
  }

  close(): void {
    this.#waiting.length = this.#idle.length = 0;
    for (const worker of this.#workers.splice(0)) worker.terminate();
  }

  #acquire(): Worker | Promise<Worker> {
    if (this.#idle.length > 0) return this.#idle.pop()!;
    if (this.#workers.length === this.size) return new Promise((take) => this.#waiting.push(take));
    this.#workers.push(new Worker(WORKER_URL, { type: "module" }));
    return this.#workers.at(-1)!;
  }
}
