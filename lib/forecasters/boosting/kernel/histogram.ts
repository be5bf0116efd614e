// @ts-nocheck: AssemblyScript, which `deno task kernel` type-checks and compiles.
import { bins, features, HISTOGRAM_BYTES } from "./layout.ts";

export function clearCounts(counts: usize): void {
  memory.fill(counts, 0, features * HISTOGRAM_BYTES);
}

export function countRow(counts: usize, row: i32): void {
  const first = bins + row * features, end = first + features;
  for (let bin = first; bin < end; bin++, counts += HISTOGRAM_BYTES) {
    const cell = counts + 2 * <usize> load<u8>(bin);
    store<u16>(cell, load<u16>(cell) + 1);
  }
}

/** Turns counts by bin into running totals, and takes those from `parent` unless it is 0. */
export function accumulate(counts: usize, parent: usize): void {
  const zero = i16x8.splat(0);
  const end = counts + features * HISTOGRAM_BYTES, toParent = parent - counts;
  for (let at = counts; at < end;) {
    let carry = zero;
    for (const stop = at + HISTOGRAM_BYTES; at < stop; at += 16) {
      // Running totals within each half of the vector, then the first half's onto the second.
      let totals = v128.load(at);
      totals = i16x8.add(totals, i64x2.shl(totals, 16));
      totals = i16x8.add(totals, i64x2.shl(totals, 32));
      const halves = i16x8.shuffle(totals, totals, 3, 3, 3, 3, 7, 7, 7, 7);
      totals = i16x8.add(i16x8.add(totals, i64x2.shuffle(zero, halves, 0, 2)), carry);
      carry = i16x8.add(carry, i16x8.add(halves, i32x4.shuffle(halves, halves, 2, 3, 0, 1)));
      v128.store(at, totals);
      if (parent) v128.store(at + toParent, i16x8.sub(v128.load(at + toParent), totals));
    }
  }
}

/** The first bin whose running total is at least `count`, which must not exceed the last total. */
export function firstBinReaching(totals: usize, count: i32): i32 {
  const limit = i16x8.splat(<i16> count);
  let bin = 0;
  let reached = i16x8.bitmask(i16x8.ge_s(v128.load(totals), limit));
  while (!reached) {
    bin += 8;
    reached = i16x8.bitmask(i16x8.ge_s(v128.load(totals + 2 * bin), limit));
  }
  return bin + ctz(reached);
}

/** The largest running total that is at most `count`, or 0. */
export function largestTotalWithin(totals: usize, count: i32): i32 {
  const limit = i16x8.splat(<i16> count);
  for (let at = HISTOGRAM_BYTES - 16; at >= 0; at -= 16) {
    const within = i16x8.bitmask(i16x8.le_s(v128.load(totals + at), limit));
    if (within) return load<u16>(totals + at + 2 * (31 - clz(within)));
  }
  return 0;
}
