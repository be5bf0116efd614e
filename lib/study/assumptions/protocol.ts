// The paper's design. Each of these is the default of an assumption.
import type { MethodName } from "../../calibrators/calibrator.ts";
import type { BaseName } from "../../forecasters/registry.ts";
import { alphaOf } from "../../support/schema.ts";

import type { Periods } from "../../walk_forward/split.ts";

export const PAPER_PERIODS: Periods = {
  start: "1990-03-30",
  validation: "2011-02-01",
  test: "2018-01-17",
  end: "2024-12-31",
};

/** For the bundled S&P 500: the 2008 crisis falls in validation, and the 2020 crash in the test. */
export const SAMPLE_PERIODS: Periods = {
  start: "2000-01-04",
  validation: "2008-01-02",
  test: "2014-01-02",
  end: "2020-04-17",
};

export const PAPER_LEVELS: number[] = [0.99, 0.975];
export const PAPER_ALPHAS: number[] = PAPER_LEVELS.map(alphaOf);
export const PAPER_BASES: BaseName[] = ["hs", "garch", "gbdt"];
export const PAPER_METHODS: MethodName[] = ["swc", "aci", "dtaci", "pid", "twc", "rwc"];
export const PAPER_REGIMES: string[] = ["RV21", "MAR5"];
