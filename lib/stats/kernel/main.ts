// @ts-nocheck: AssemblyScript, which `deno task kernel` type-checks and compiles.

/** The address of room for `count` doubles. It is the same room on every call. */
export function reserve(count: i32): usize {
  heap.reset();
  return heap.alloc(8 * count);
}

/** Replaces each x by exp(rate·x). */
export function exponentiate(values: usize, count: i32, rate: f64): void {
  for (let at = values; at < values + 8 * count; at += 8) {
    store<f64>(at, Math.exp(rate * load<f64>(at)));
  }
}
