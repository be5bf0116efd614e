// Tests of how often the bound is exceeded.
import { bernoulliLog, type CoverageTest } from "./exceedances.ts";

/** Kupiec's likelihood ratio for `count` exceedances in `days`. */
export function kupiecRatio(
  count: number,
  { days, alpha }: { days: number; alpha: number },
): number {
  return Math.max(0, 2 * (bernoulliLog(count, days) - bernoulliLog(count, days, alpha)));
}

function ofCount(countOnly: typeof kupiecRatio): Pick<CoverageTest, "on" | "countOnly"> {
  return {
    countOnly,
    on: ({ alpha, bounds }) => (exceedances) => ({
      value: countOnly(exceedances.length, { days: bounds.length, alpha }),
      degrees: 1,
    }),
  };
}

export const kupiec: CoverageTest = {
  label: "Kupiec (proportion of failures)",
  meaning: "the exceedance rate is off target",
  ...ofCount(kupiecRatio),
};

export const binomial: CoverageTest = {
  label: "Binomial (z)",
  meaning: "the number of exceedances is off target",
  ...ofCount((count, { days, alpha }) =>
    (count - days * alpha) ** 2 / (days * alpha * (1 - alpha))
  ),
  sign: (exceedances, { alpha, bounds }) => Math.sign(exceedances.length - alpha * bounds.length),
};
