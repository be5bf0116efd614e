/** The solution of a symmetric system, over the columns that carry information. */
export interface Solution {
  /** Zero for each column that was left out. */
  values: number[];
  /** The number of columns used; the matrix is positive definite if that is all of them. */
  rank: number;
}

const RELATIVE_PIVOT_FLOOR = 1e-10;

/** Solves `matrix · x = right` by Cholesky, leaving out each column whose pivot is not positive. */
export function solveSymmetric(matrix: number[][], right: number[]): Solution {
  const size = right.length;
  const lower = matrix.map(() => new Array<number>(size).fill(0));
  const values = new Array<number>(size).fill(0);
  const used: number[] = [];
  for (let j = 0; j < size; j++) {
    let pivot = matrix[j][j], remainder = right[j];
    for (const k of used) {
      pivot -= lower[j][k] * lower[j][k];
      remainder -= lower[j][k] * values[k];
    }
    if (!(pivot > RELATIVE_PIVOT_FLOOR * Math.abs(matrix[j][j]))) continue;
    lower[j][j] = Math.sqrt(pivot);
    values[j] = remainder / lower[j][j];
    for (let i = j + 1; i < size; i++) {
      let entry = matrix[i][j];
      for (const k of used) entry -= lower[i][k] * lower[j][k];
      lower[i][j] = entry / lower[j][j];
    }
    used.push(j);
  }
  for (const j of used.toReversed()) {
    for (let i = j + 1; i < size; i++) values[j] -= lower[i][j] * values[i];
    values[j] /= lower[j][j];
  }
  return { values, rank: used.length };
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}
