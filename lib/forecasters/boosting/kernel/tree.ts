// @ts-nocheck: AssemblyScript, which `deno task kernel` type-checks and compiles.
// Leaf-wise growth of one tree. A split's smaller side becomes a new leaf and the larger keeps
// the parent's number and memory, so only the smaller side's rows are ever visited.
import { accumulate, clearCounts, countRow, firstBinReaching } from "./histogram.ts";
import {
  aboveList,
  binAt,
  features,
  histogram,
  HISTOGRAM_BYTES,
  leafAt,
  leafOf,
  leafSet,
  maxLeaves,
  prefixSet,
  queries,
  residuals,
  rows,
  scratch,
  setBytes,
} from "./layout.ts";
import { canSplit, findSplit } from "./split_search.ts";

/** Puts every row into leaf 0. */
export function plantRoot(): void {
  memory.fill(leafOf, 0, rows + queries);
  const root = leafAt(0);
  root.size = rows;
  root.begin = 0;
  root.end = listAboveRows();
  memory.copy(leafSet(0), prefixSet(0, 255), setBytes);
  memory.copy(histogram(0), histogram(maxLeaves), features * HISTOGRAM_BYTES);
}

/** Grows a tree on the signs of the residuals, and returns its number of leaves. */
export function growTree(minRows: i32): i32 {
  plantRoot();
  findSplit(0, minRows);
  let leaves = 1;
  while (leaves < maxLeaves) {
    let best = 0, gain = 0.0;
    for (let leaf = 0; leaf < leaves; leaf++) {
      if (leafAt(leaf).gain > gain) {
        best = leaf;
        gain = leafAt(leaf).gain;
      }
    }
    if (gain == 0) break;
    split(best, leaves++, minRows);
  }
  return leaves;
}

/** Fills each feature's list by a counting sort, and returns the number of rows above the fit. */
function listAboveRows(): i32 {
  let above = 0;
  for (let row = 0; row < rows; row++) {
    store<i32>(scratch + 4 * above, row);
    above += i32(load<f64>(residuals + 8 * row) > 0);
  }
  const counts = histogram(0);
  clearCounts(counts);
  for (let i = 0; i < above; i++) countRow(counts, load<i32>(scratch + 4 * i));
  accumulate(counts, 0);
  for (let feature = 0; feature < features; feature++) {
    const list = aboveList(feature), totals = counts + feature * HISTOGRAM_BYTES;
    for (let i = 0; i < above; i++) {
      const row = load<i32>(scratch + 4 * i), bin = binAt(row, feature);
      const place = <i32> load<u16>(totals + 2 * bin) - 1;
      store<u16>(totals + 2 * bin, place);
      store<u32>(list + 4 * place, row << 8 | bin);
    }
  }
  return above;
}

function split(parentIndex: i32, childIndex: i32, minRows: i32): void {
  const parent = leafAt(parentIndex), child = leafAt(childIndex);
  const feature = parent.feature;
  const totals = histogram(parentIndex) + feature * HISTOGRAM_BYTES;
  const threshold = firstBinReaching(totals, parent.leftSize + 1) - 1;
  const childIsLeft = 2 * parent.leftSize <= parent.size;
  child.size = childIsLeft ? parent.leftSize : parent.size - parent.leftSize;
  parent.size -= child.size;

  for (let row = rows; row < rows + queries; row++) {
    const leaf = <i32> load<u8>(leafOf + row);
    const moves = i32(leaf == parentIndex) & i32((binAt(row, feature) <= threshold) == childIsLeft);
    store<u8>(leafOf + row, select(childIndex, leaf, moves));
  }
  moveRows(parentIndex, childIndex, prefixSet(feature, threshold), childIsLeft);
  if (childIndex + 1 == maxLeaves) return;

  moveAboveRows(parentIndex, childIndex);
  if (canSplit(parent, minRows) || canSplit(child, minRows)) {
    const counts = histogram(childIndex);
    clearCounts(counts);
    for (let i = 0; i < child.size; i++) countRow(counts, load<i32>(scratch + 8 * i));
    accumulate(counts, histogram(parentIndex));
  }
  findSplit(parentIndex, minRows);
  findSplit(childIndex, minRows);
}

/** Moves one side's rows to the child, and lists them in the even words of `scratch`. */
function moveRows(parent: i32, child: i32, leftRows: usize, childIsLeft: bool): void {
  const flip: u64 = childIsLeft ? 0 : ~<u64> 0;
  const parentSet = leafSet(parent), childSet = leafSet(child);
  let listed = scratch;
  for (let at = 0; at < setBytes; at += 8) {
    const members = load<u64>(parentSet + at);
    let moving = members & (load<u64>(leftRows + at) ^ flip);
    store<u64>(parentSet + at, members ^ moving);
    store<u64>(childSet + at, moving);
    for (; moving; moving &= moving - 1, listed += 8) {
      const row = 8 * at + <i32> ctz(moving);
      store<u8>(leafOf + row, child);
      store<i32>(listed, row);
    }
  }
}

/** A stable partition of the parent's stretch of each list, by way of `scratch`'s odd words. */
function moveAboveRows(parentIndex: i32, childIndex: i32): void {
  const parent = leafAt(parentIndex), child = leafAt(childIndex);
  const owners = leafOf, held = scratch + 4;
  let moved = 0;
  for (let feature = 0; feature < features; feature++) {
    const first = aboveList(feature) + 4 * parent.begin, end = aboveList(feature) + 4 * parent.end;
    let kept = first;
    moved = 0;
    for (let at = first; at < end; at += 4) {
      const entry = load<u32>(at);
      const moves = i32(<i32> load<u8>(owners + (entry >> 8)) == childIndex);
      store<u32>(kept, entry);
      store<u32>(held + 8 * moved, entry);
      moved += moves;
      kept += 4 - 4 * moves;
    }
    for (let i = 0; i < moved; i++) store<u32>(kept + 4 * i, load<u32>(held + 8 * i));
    // If all go one way, the other lists are in order as they stand.
    if (moved == 0 || kept == first) break;
  }
  child.end = parent.end;
  child.begin = parent.end = parent.end - moved;
}
