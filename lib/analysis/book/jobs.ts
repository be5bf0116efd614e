// The pure functions that the analyst's work asks of its workers.

import { calibrateSeries } from "../series/calibrate_series.ts";
import { compareSeries } from "../compare/compare_series.ts";

export const ANALYSIS_JOBS: { calibrate: typeof calibrateSeries; compare: typeof compareSeries } = {
  calibrate: calibrateSeries,
  compare: compareSeries,
};
