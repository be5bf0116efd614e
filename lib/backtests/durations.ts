// Tests of the waits between exceedances (Kupiec, 1995; Haas, 2001), as in MATLAB's varbacktest.
import type { CoverageTest, Statistic } from "./exceedances.ts";
import { kupiecRatio } from "./frequency.ts";

/** The sum of each wait's likelihood ratio; a wait of n days is one exceedance in n. */
function waitsRatio(exceedances: readonly number[], alpha: number): Statistic {
  if (exceedances.length === 0) return { notDefined: "there is no exceedance" };
  let value = 0, previous = -1;
  for (const day of exceedances) {
    value += kupiecRatio(1, { days: day - previous, alpha });
    previous = day;
  }
  return { value, degrees: exceedances.length };
}

export const firstFailure: CoverageTest = {
  label: "Time until first failure",
  meaning: "the first exceedance came too early or too late",
  on: ({ alpha }) => (exceedances) => waitsRatio(exceedances.slice(0, 1), alpha),
};

export const betweenFailuresIndependence: CoverageTest = {
  label: "Time between failures, independence",
  meaning: "exceedances come in clusters",
  on: ({ alpha }) => (exceedances) => waitsRatio(exceedances, alpha),
};

export const betweenFailures: CoverageTest = {
  label: "Time between failures, mixed",
  meaning: "the rate is off target, or exceedances come in clusters",
  on: ({ alpha, bounds }) => (exceedances) => {
    const waits = waitsRatio(exceedances, alpha);
    if ("notDefined" in waits) return waits;
    const rate = kupiecRatio(exceedances.length, { days: bounds.length, alpha });
    return { value: waits.value + rate, degrees: waits.degrees + 1 };
  },
};
