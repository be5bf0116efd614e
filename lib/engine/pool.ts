import { InputError, messageOf } from "../support/input_error.ts";

/** Pure functions by name. Their inputs and outputs must survive a structured clone. */
// deno-lint-ignore no-explicit-any
export type Jobs = Record<string, (input: any) => unknown>;

/** Some jobs, and the module that offers them to a pool by calling `serve`. */
export interface Crew<Offered extends Jobs> {
  jobs: Offered;
  module: URL;
  /** By default `"module"`. */
  type?: "classic";
}

type Reply = { output: unknown } | { failure: string; isInputError: boolean };

/** The module `name` beside `neighbour`. The npm package holds both as JavaScript. */
export function moduleBeside(neighbour: string, name: string): URL {
  return new URL(name + neighbour.slice(neighbour.lastIndexOf(".")), neighbour);
}

/** Makes this worker answer a pool's requests. */
export function serve(jobs: Jobs): void {
  const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
  scope.onmessage = async ({ data: { name, input } }: MessageEvent): Promise<void> => {
    let reply: Reply;
    try {
      reply = { output: await jobs[name](input) };
    } catch (error) {
      reply = { failure: messageOf(error), isInputError: error instanceof InputError };
    }
    scope.postMessage(reply);
  };
}

/** After an abort, a job that ends within this time keeps its worker, which is slow to replace. */
const GRACE_MILLISECONDS = 250;

/** Runs jobs on up to `size` workers, started when first needed; with size 0, in this thread. */
export class Pool<Offered extends Jobs> {
  readonly #workers: Worker[] = [];
  readonly #idle: Worker[] = [];
  readonly #waiting: ((worker: Worker) => void)[] = [];

  constructor(readonly crew: Crew<Offered>, readonly size: number) {}

  async run<Name extends keyof Offered>(
    name: Name,
    input: Parameters<Offered[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    type Output = Awaited<ReturnType<Offered[Name]>>;
    if (this.size === 0) return await this.crew.jobs[name](input) as Output;
    const worker = await this.#acquire();
    if (signal?.aborted) this.#release(worker);
    signal?.throwIfAborted();
    const reply = await this.#ask(worker, { request: { name, input }, signal });
    if ("output" in reply) return reply.output as Output;
    throw reply.isInputError ? new InputError(reply.failure) : new Error(reply.failure);
  }

  close(): void {
    this.#waiting.length = 0;
    this.#idle.length = 0;
    for (const worker of this.#workers.splice(0)) worker.terminate();
  }

  #ask(
    worker: Worker,
    { request, signal }: { request: object; signal?: AbortSignal },
  ): Promise<Reply> {
    return new Promise((resolve, reject) => {
      let grace: ReturnType<typeof setTimeout> | undefined;
      const abandon = (): void => {
        grace = setTimeout(() => this.#discard(worker), GRACE_MILLISECONDS);
        reject(signal!.reason);
      };
      signal?.addEventListener("abort", abandon);
      worker.onmessage = ({ data }) => {
        clearTimeout(grace);
        signal?.removeEventListener("abort", abandon);
        this.#release(worker);
        resolve(data);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(`A worker failed: ${event.message}`));
      };
      worker.postMessage(request);
    });
  }

  #release(worker: Worker): void {
    const next = this.#waiting.shift();
    if (next) next(worker);
    else this.#idle.push(worker);
  }

  #discard(worker: Worker): void {
    if (!this.#workers.includes(worker)) return;
    worker.terminate();
    this.#workers.splice(this.#workers.indexOf(worker), 1);
    if (this.#waiting.length > 0) this.#release(this.#acquire() as Worker);
  }

  #acquire(): Worker | Promise<Worker> {
    if (this.#idle.length > 0) return this.#idle.pop()!;
    if (this.#workers.length === this.size) return new Promise((take) => this.#waiting.push(take));
    this.#workers.push(new Worker(this.crew.module, { type: this.crew.type ?? "module" }));
    return this.#workers.at(-1)!;
  }
}
