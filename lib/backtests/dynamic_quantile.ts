import { dot, solveSymmetric } from "../stats/cholesky.ts";
import { deviation, mean } from "../stats/moments.ts";
import type { CoverageTest } from "./exceedances.ts";

const LAGS = 4;
/** Columns of the cross-product matrix: a constant, the bound, the lagged hits, and today's hit. */
const CONSTANT = 0, BOUND = 1, TODAY = LAGS + 2;
/** A bound that varies by less than this share of its size is constant but for rounding. */
const FLAT = 1e-12;

function columnOf(lag: number): number {
  return lag === 0 ? TODAY : BOUND + lag;
}

/**
 * Engle and Manganelli's (2004) test: regress hit − α on a constant, four lagged hits and the day's
 * bound. The degrees of freedom are the design's rank. Hits are sparse, so the cross-products are
 * gathered from the exceedance days alone.
 */
export const dynamicQuantile: CoverageTest = {
  label: "Dynamic quantile (DQ)",
  meaning: "exceedances can be predicted from recent ones or from the bound itself",
  on({ alpha, bounds }) {
    const rows = bounds.length - LAGS;
    if (rows <= TODAY) return () => ({ notDefined: `it needs more than ${LAGS + TODAY} days` });
    const centre = mean(bounds.subarray(LAGS)), spread = deviation(bounds.subarray(LAGS));
    const flat = bounds.subarray(LAGS).every((bound) =>
      Math.abs(bound - bounds[LAGS]) <= FLAT * Math.abs(centre)
    );
    return (exceedances) => {
      const cross = Array.from({ length: TODAY + 1 }, () => new Array<number>(TODAY + 1).fill(0));
      const add = (a: number, b: number, amount: number): void => {
        cross[b][a] = cross[a][b] += amount;
      };
      add(CONSTANT, CONSTANT, rows);
      add(BOUND, BOUND, flat ? 0 : rows);
      exceedances.forEach((hit, i) => {
        for (let lag = Math.max(0, LAGS - hit); lag <= LAGS && hit + lag < bounds.length; lag++) {
          const day = hit + lag, column = columnOf(lag);
          add(column, CONSTANT, 1);
          add(column, BOUND, flat ? 0 : (bounds[day] - centre) / spread);
          for (let j = i; exceedances[j] <= day; j++) {
            add(column, columnOf(day - exceedances[j]), 1);
          }
        }
      });
      const design = cross.slice(0, TODAY);
      const response = design.map((row) => row[TODAY] - alpha * row[CONSTANT]);
      const { values, rank } = solveSymmetric(design, response);
      return { value: Math.max(0, dot(values, response)) / (alpha * (1 - alpha)), degrees: rank };
    };
  },
};
