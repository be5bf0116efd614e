// @ts-nocheck: AssemblyScript, which `deno task kernel` type-checks and compiles.
import { leafAt, leafOf, predictions, queries, residuals, rows, scratch } from "./layout.ts";

/** Adds to the fit `rate` times each leaf's type 7 (1 − α) quantile of the residuals. */
export function applyLeafQuantiles(leaves: i32, alpha: f64, rate: f64): void {
  // So high a quantile needs only a leaf's few largest residuals.
  let top = scratch;
  for (let index = 0; index < leaves; index++) {
    const leaf = leafAt(index);
    leaf.top = top;
    leaf.kept = min(leaf.size, <i32> (<f64> (leaf.size - 1) * alpha) + 2);
    leaf.floor = -Infinity;
    for (let i = 0; i < leaf.kept; i++, top += 8) store<f64>(top, -Infinity);
  }
  const owners = leafOf, values = residuals, count = rows;
  for (let row = 0; row < count; row++) {
    const leaf = leafAt(load<u8>(owners + row)), residual = load<f64>(values + 8 * row);
    if (residual <= leaf.floor) continue;
    const first = leaf.top, last = first + 8 * (leaf.kept - 1);
    let at = last;
    for (; at > first && load<f64>(at - 8) < residual; at -= 8) store<f64>(at, load<f64>(at - 8));
    store<f64>(at, residual);
    leaf.floor = load<f64>(last);
  }
  for (let index = 0; index < leaves; index++) {
    const leaf = leafAt(index), position = <f64> (leaf.size - 1) * alpha;
    const higher = load<f64>(leaf.top + 8 * <i32> position);
    leaf.value = rate * (higher - (higher - leaf.floor) * (position - floor(position)));
  }
  for (let row = 0; row < count; row++) {
    const at = values + 8 * row;
    store<f64>(at, load<f64>(at) - leafAt(load<u8>(owners + row)).value);
  }
  for (let query = 0; query < queries; query++) {
    const at = predictions + 8 * query;
    store<f64>(at, load<f64>(at) + leafAt(load<u8>(owners + count + query)).value);
  }
}
