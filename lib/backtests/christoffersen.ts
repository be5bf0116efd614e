// Christoffersen's (1998) tests: does an exceedance today make one tomorrow more likely?
import { bernoulliLog, type CoverageTest } from "./exceedances.ts";
import { kupiecRatio } from "./frequency.ts";

/** The likelihood ratio of a Markov chain against independence, and whether both states occur. */
function markovRatio(exceedances: readonly number[], days: number): [number, boolean] {
  let repeats = 0;
  for (let i = 1; i < exceedances.length; i++) {
    if (exceedances[i] === exceedances[i - 1] + 1) repeats++;
  }
  const afterHit = exceedances.length - Number(exceedances.at(-1) === days - 1);
  const afterMiss = days - 1 - afterHit;
  const hits = exceedances.length - Number(exceedances[0] === 0);
  const markov = bernoulliLog(repeats, afterHit) + bernoulliLog(hits - repeats, afterMiss);
  return [Math.max(0, 2 * (markov - bernoulliLog(hits, days - 1))), afterHit > 0 && afterMiss > 0];
}

export const independence: CoverageTest = {
  label: "Christoffersen independence",
  meaning: "one day's exceedance predicts the next day's",
  on: ({ bounds }) => (exceedances) => {
    const [value, bothStates] = markovRatio(exceedances, bounds.length);
    if (bothStates) return { value, degrees: 1 };
    return { notDefined: "it needs days that follow an exceedance and days that follow none" };
  },
};

export const conditionalCoverage: CoverageTest = {
  label: "Christoffersen conditional coverage",
  meaning: "the rate is off target, or exceedances come on consecutive days",
  on: ({ alpha, bounds: { length: days } }) => (exceedances) => ({
    value: kupiecRatio(exceedances.length, { days, alpha }) + markovRatio(exceedances, days)[0],
    degrees: 2,
  }),
};
