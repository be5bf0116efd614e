import { exponentials } from "../stats/exponentials.ts";
import { InputError } from "../support/input_error.ts";

/** Σw, Σw² and Σw·age over the youngest `count` scores. */
export interface WeightSums {
  count: number;
  total: number;
  squares: number;
  aged: number;
}

const NO_SUMS: WeightSums = { count: 0, total: 0, squares: 0, aged: 0 };

/**
 * Recency and similarity weights, indexed by age − 1. Several settings may be asked for on one
 * day, as a tuning grid does; they then share distances, kernels, decay tables and partial sums.
 */
export class Weights {
  /** All ones: the kernel of an infinite bandwidth. */
  readonly flat: Float64Array;
  readonly #distances: Float64Array;
  readonly #recency = new Map<number, Float64Array>();
  readonly #kernels = new Map<number, { values: Float64Array; day: number }>();
  readonly #sums = new Map<Float64Array, Map<Float64Array, WeightSums>>();
  readonly #flatSums = new Map<Float64Array, WeightSums[]>();
  #features: Float64Array[] = [];
  #size = 0;
  #day = 0;

  constructor(readonly capacity: number) {
    this.flat = new Float64Array(capacity).fill(1);
    this.#distances = new Float64Array(capacity);
  }

  /** Records the regime of the score that has just arrived. */
  push(regime: readonly number[]): void {
    this.#requireShape(regime);
    if (this.#size === 0) this.#features = regime.map(() => new Float64Array(this.capacity));
    this.#features.forEach((column, feature) => {
      column.copyWithin(1, 0, this.#size)[0] = regime[feature];
    });
    this.#size = Math.min(this.capacity, this.#size + 1);
  }

  /** The recorded regimes, oldest first. */
  regimes(): number[][] {
    return Array.from(
      { length: this.#size },
      (_, i) => this.#features.map((column) => column[this.#size - 1 - i]),
    );
  }

  /** Makes `regime` the one that kernels measure similarity to. */
  focus(regime: readonly number[]): void {
    this.#requireShape(regime);
    const distances = this.#distances.fill(0), size = this.#size;
    this.#features.forEach((column, feature) => {
      const today = regime[feature];
      for (let i = 0; i < size; i++) distances[i] += (column[i] - today) * (column[i] - today);
    });
    this.#day++;
  }

  /** exp(−λ·age). */
  recency(decay: number): Float64Array {
    let table = this.#recency.get(decay);
    if (!table) {
      this.#recency.set(
        decay,
        table = this.flat.map((_, i) => Math.exp(-decay * (i + 1))),
      );
    }
    return table;
  }

  /** exp(−‖z − today's z‖² / 2h²). */
  kernel(bandwidth: number): Float64Array {
    if (bandwidth === Infinity) return this.flat;
    let entry = this.#kernels.get(bandwidth);
    if (!entry) this.#kernels.set(bandwidth, entry = { values: this.flat.slice(), day: -1 });
    const { values } = entry, distances = this.#distances, size = this.#size;
    if (entry.day === this.#day) return values;
    const wider = this.#kernels.get(2 * bandwidth);
    if (wider?.day === this.#day) {
      // Half the bandwidth is the fourth power, which is much cheaper than an exponential.
      const wide = wider.values;
      for (let i = 0; i < size; i++) values[i] = (wide[i] * wide[i]) * (wide[i] * wide[i]);
    } else {
      values.set(exponentials(distances.subarray(0, size), -0.5 / (bandwidth * bandwidth)));
    }
    entry.day = this.#day;
    this.#sums.set(values, new Map());
    return values;
  }

  /** The sums of `recency · kernel`. A longer window continues from a shorter one's sums. */
  sums(count: number, { recency, kernel }: Record<"recency" | "kernel", Float64Array>): WeightSums {
    if (kernel === this.flat) {
      let table = this.#flatSums.get(recency);
      if (!table) this.#flatSums.set(recency, table = [NO_SUMS]);
      while (table.length <= count) {
        table.push(extend(table.at(-1)!, table.length, recency, kernel));
      }
      return table[count];
    }
    const known = this.#sums.get(kernel)!, last = known.get(recency) ?? NO_SUMS;
    const sums = extend(last.count <= count ? last : NO_SUMS, count, recency, kernel);
    known.set(recency, sums);
    return sums;
  }

  #requireShape(regime: readonly number[]): void {
    if (this.#size === 0 || regime.length === this.#features.length) return;
    throw new InputError(
      `This day has ${regime.length} regime features and earlier days had ` +
        `${this.#features.length}. Use one regime map throughout.`,
    );
  }
}

function extend(
  from: WeightSums,
  count: number,
  recency: Float64Array,
  kernel: Float64Array,
): WeightSums {
  let { total, squares, aged } = from;
  for (let i = from.count; i < count; i++) {
    const weight = recency[i] * kernel[i];
    total += weight;
    squares += weight * weight;
    aged += weight * (i + 1);
  }
  return { count, total, squares, aged };
}
