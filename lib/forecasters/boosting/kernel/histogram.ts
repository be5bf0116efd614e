// @ts-nocheck: AssemblyScript, which `deno task kernel` type-checks and compiles.
import { binAt, bins, features, HISTOGRAM_BYTES, listed } from "./layout.ts";

function increment(counts: usize, bin: usize): void {
  store<u16>(counts + 2 * bin, load<u16>(counts + 2 * bin) + 1);
}

/** Fills `counts` with the number of rows in each bin, for the `size` rows at the start of `listed`. */
export function countListed(counts: usize, size: i32): void {
  const width = features, end = listed + 4 * size;
  memory.fill(counts, 0, width * HISTOGRAM_BYTES);
  let feature = 0;
  // Five features a pass: the loop's own work would otherwise cost more than the counting.
  for (; feature + 5 <= width; feature += 5, counts += 5 * HISTOGRAM_BYTES) {
    const first = bins + feature;
    for (let at = listed; at < end; at += 4) {
      const five = load<u64>(first + load<i32>(at) * width);
      increment(counts, <usize> five & 255);
      increment(counts + HISTOGRAM_BYTES, <usize> (five >> 8) & 255);
      increment(counts + 2 * HISTOGRAM_BYTES, <usize> (five >> 16) & 255);
      increment(counts + 3 * HISTOGRAM_BYTES, <usize> (five >> 24) & 255);
      increment(counts + 4 * HISTOGRAM_BYTES, <usize> (five >> 32) & 255);
    }
  }
  for (; feature < width; feature++, counts += HISTOGRAM_BYTES) {
    for (let at = listed; at < end; at += 4) increment(counts, binAt(load<i32>(at), feature));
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

/** The address of the first running total above `count`, which must be below the last total. */
export function firstAbove(totals: usize, count: i32): usize {
  // A binary search with no branch to mispredict, finished by one vector comparison.
  let at = totals;
  at += select<usize>(256, 0, <i32> load<u16>(at, 254) <= count);
  at += select<usize>(128, 0, <i32> load<u16>(at, 126) <= count);
  at += select<usize>(64, 0, <i32> load<u16>(at, 62) <= count);
  at += select<usize>(32, 0, <i32> load<u16>(at, 30) <= count);
  at += select<usize>(16, 0, <i32> load<u16>(at, 14) <= count);
  return at + ctz(i8x16.bitmask(i16x8.gt_s(v128.load(at), i16x8.splat(<i16> count))));
}
