import { sum } from "../stats/moments.ts";
import { Cache } from "./cache.ts";
import { Memory } from "./memory.ts";
import { type Crew, type Jobs, Pool } from "./pool.ts";
import { type Progress, track } from "./progress.ts";

export interface EngineOptions {
  /** 0 runs everything in this thread. */
  workers: number;
  /** Entries are sought in each, and written to the first. With none, no file is touched. */
  cacheFolders?: string[];
  /** Ignore what the cache held when the engine was made. */
  fresh?: boolean;
  progress?: Progress;
  /** The code on disk is no longer the code that runs. */
  stale?: boolean;
  /** Ends the work under way. */
  signal?: AbortSignal;
}

export interface Task<Input> {
  input: Input;
  /** Under which its output is remembered. */
  key: string;
  /** Rough, and relative to the other tasks'. It orders them, and steadies the time left. */
  cost?: number;
}

/** Less work than this, by the tasks' costs, is done before a worker could start. */
const WORTH_A_WORKER = 40;

/** Runs jobs over the cores, through the cache. Results keep the order of the tasks. */
export class Engine<Offered extends Jobs> {
  readonly #pool: Pool<Offered>;
  readonly #here: Pool<Offered>;
  readonly #caches: Cache[];
  readonly #memory: Memory;
  readonly #running = new Map<string, Promise<unknown>>();

  constructor(crew: Crew<Offered>, readonly options: EngineOptions, shared?: Engine<Offered>) {
    this.#pool = shared ? shared.#pool : new Pool(crew, options.workers);
    this.#memory = shared ? shared.#memory : new Memory();
    this.#here = new Pool(crew, 0);
    this.#caches = (options.cacheFolders ?? []).map((folder) => new Cache(folder));
  }

  /** An engine with the same workers and memory, for one piece of work that can be stopped. */
  forWork(work: Pick<EngineOptions, "progress" | "signal">): Engine<Offered> {
    return new Engine(this.#pool.crew, { ...this.options, ...work }, this);
  }

  /** Outputs are kept in memory, and on disk too if `lasting`. A task's cost is about 5 ms a unit. */
  async map<Name extends keyof Offered>(
    name: Name,
    { stage, tasks, lasting }: {
      stage: string;
      tasks: Task<Parameters<Offered[Name]>[0]>[];
      lasting: boolean;
    },
  ): Promise<Awaited<ReturnType<Offered[Name]>>[]> {
    const { signal } = this.options;
    await this.pause();
    const byKey = new Map(tasks.map((task) => [task.key, { cost: 1, ...task }]));
    const outputs = new Map([...byKey.keys()].map((key) => [key, this.recall(key)]));
    const missing = [...byKey.values()].filter(({ key }) => outputs.get(key) === undefined)
      .sort((a, b) => b.cost - a.cost);
    const costs = missing.map(({ cost }) => cost);
    const finished = track(stage, { costs, progress: this.options.progress });
    const pool = sum(costs) < WORTH_A_WORKER ? this.#here : this.#pool;
    await Promise.all(missing.map(async ({ input, key, cost }) => {
      // Studies that overlap often ask for the same thing.
      const running = this.#running.get(key) ??
        pool.run(name, input, signal).then((value) => this.keep(key, { value, lasting }))
          .finally(() => this.#running.delete(key));
      this.#running.set(key, running);
      outputs.set(key, await running);
      finished(cost);
    }));
    return tasks.map(({ key }) => outputs.get(key) as Awaited<ReturnType<Offered[Name]>>);
  }

  /** Lets a signal be heard between two pieces of work in this thread, and throws if it came. */
  async pause(): Promise<void> {
    const { signal } = this.options;
    if (!signal) return;
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
  }

  /** The value under `key`, computed and kept on disk if need be. */
  async remembered<Value>(key: string, compute: () => Promise<Value>): Promise<Value> {
    if (this.recall(key) === undefined) this.keep(key, { value: await compute(), lasting: true });
    return this.recall(key) as Value;
  }

  recall(key: string): unknown {
    for (const cache of this.options.fresh ? [] : this.#caches) {
      if (this.#memory.get(key) !== undefined) break;
      const value = cache.read(key);
      if (value !== undefined) this.#memory.set(key, { value, lasting: true });
    }
    return this.#memory.get(key);
  }

  keep(key: string, { value, lasting }: { value: unknown; lasting: boolean }): unknown {
    this.#memory.set(key, { value, lasting });
    if (lasting) this.#caches[0]?.write(key, value);
    return value;
  }

  [Symbol.dispose](): void {
    this.#pool.close();
  }
}
