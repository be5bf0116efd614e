import { countBelow } from "../../stats/quantile.ts";
import { instantiate } from "../../support/wasm.ts";
import { binEdges } from "./binning.ts";
import { KERNEL_BASE64 } from "./kernel_binary.ts";
import { SlidingOrder } from "./sliding_order.ts";

export interface BoostingOptions {
  trees: number;
  leaves: number;
  learningRate: number;
  minLeafRows: number;
}

/** Train on the rows `begin … split − 1`, and predict the rows `split … end − 1`. */
export interface Fold {
  begin: number;
  split: number;
  end: number;
}

/** The exports of `kernel/main.ts`. Numbers that it returns are addresses in `memory`. */
interface Kernel {
  memory: WebAssembly.Memory;
  allocate(rows: number, queries: number, features: number, leaves: number): void;
  binsAddress(): number;
  targetsAddress(): number;
  indexBins(): void;
  boost(alpha: number, trees: number, learningRate: number, minLeafRows: number): number;
}

let instance: Kernel | undefined;

/** Gradient-boosted quantile regression over a window that moves forward through a table. */
export class RollingBooster {
  readonly #orders: SlidingOrder[];
  readonly #byTarget: SlidingOrder;

  constructor(columns: Float64Array[], targets: Float64Array) {
    this.#byTarget = new SlidingOrder(targets);
    this.#orders = columns.map((column) => new SlidingOrder(column));
  }

  /** Predictions of the (1 − α) quantile, for each α. All levels share one binning. */
  predict(fold: Fold, options: BoostingOptions & { alphas: readonly number[] }): Float64Array[] {
    const { begin, split, end } = fold;
    const kernel = instance ??= instantiate<Kernel>(KERNEL_BASE64);
    kernel.allocate(split - begin, end - split, this.#orders.length, options.leaves);
    const { buffer } = kernel.memory;
    // Any order of rows gives the same fit. With the largest targets first, a leaf's top residuals
    // are met early, and neighbours seldom share a bin, which would stall the counting.
    this.#byTarget.slideTo(begin, split);
    const places = new Int32Array(split - begin);
    this.#byTarget.rows.forEach((row, rank) => places[row - begin] = places.length - 1 - rank);
    new Float64Array(buffer, kernel.targetsAddress()).set(this.#byTarget.values.toReversed());
    this.#writeBins(new Uint8Array(buffer, kernel.binsAddress()), { ...fold, places });
    kernel.indexBins();
    return options.alphas.map((alpha) => {
      const address = kernel.boost(alpha, options.trees, options.learningRate, options.minLeafRows);
      return new Float64Array(buffer, address, end - split).slice();
    });
  }

  #writeBins(bins: Uint8Array, { begin, split, end, places }: Fold & { places: Int32Array }): void {
    const width = this.#orders.length;
    for (const [feature, order] of this.#orders.entries()) {
      order.slideTo(begin, split);
      const { rows, values, column } = order;
      const edges = binEdges(values);
      for (let i = 0, bin = 0; i < rows.length; i++) {
        while (bin < edges.length && edges[bin] < values[i]) bin++;
        bins[places[rows[i] - begin] * width + feature] = bin;
      }
      for (let row = split; row < end; row++) {
        bins[(row - begin) * width + feature] = countBelow(edges, column[row]);
      }
    }
  }
}
