// Each claim, under the choices that the paper leaves open or that chance decided. The list of
// choices and the rule for the verdicts were fixed before any of them was run.
import type { Settings } from "../../calibrators/settings.ts";
import { mean } from "../../stats/moments.ts";
import { groupBy, lowest, where } from "../../support/records.ts";
import type { Periods } from "../../walk_forward/split.ts";
import type { Assumptions } from "../assumptions/assumptions.ts";
import { type PresetName, ROUNDED_AWAY } from "../assumptions/presets.ts";
import { PAPER_PERIODS } from "../assumptions/protocol.ts";
import type { Contrast } from "../findings/contrast.ts";
import { dailyOf } from "../results.ts";
import { runOn } from "../run.ts";
import { inTurn, type Workbench } from "../workbench.ts";
import { claimedContrasts, measured } from "./claimed_contrasts.ts";
import { CLAIMS } from "./claims.ts";
import { type Claim, Evidence } from "./evidence.ts";

export interface RobustnessRow {
  /** Its number, from 1. */
  claim: number;
  /** One of `SETTING_SOURCES`. */
  source: string;
  /** One of `VARIATIONS`. */
  variation: string;
  holds: boolean;
  effect: Contrast;
}

export type Robustness = "robust" | "fragile" | "not supported";

export interface ClaimRobustness extends Omit<Claim, "check"> {
  number: number;
  /** The share of the specifications in which it holds. */
  share: number;
  verdict: Robustness;
  /** Its effect under the first specification: the paper's, as near as we can tell. */
  reference: Contrast;
  /** The lowest and the highest effect. */
  range: [number, number];
  /** The choice that moves the effect most. */
  movedBy: string;
}

export const ROBUST_SHARE = 0.8;
export const FRAGILE_SHARE = 0.2;

/** Where m, λ, h and γ come from. The validation scores of the last three are often tied. */
export const SETTING_SOURCES: Record<string, Assumptions> = {
  "inferred settings": { preset: "paper" },
  "tuning's winner": { preset: "tuned" },
  "tuning's runner-up": { preset: "tuned", tuningRank: 2 },
  "tuning's third": { preset: "tuned", tuningRank: 3 },
};

type Variation = { choice: string; change(preset?: PresetName): Assumptions };

const rwcWith = (rwc: Settings): Assumptions => ({ settings: { rwc } });
const hsWindow = (window: number): Assumptions => ({ models: { hs: { window } } });
const testWith = (dates: Partial<Periods>): Assumptions => ({
  periods: { ...PAPER_PERIODS, ...dates },
});

/** Each is crossed with each source of settings. */
export const VARIATIONS: Record<string, Variation> = {
  "as in the study": { choice: "nothing", change: () => ({}) },
  "n_min 30": { choice: "n_min", change: () => rwcWith({ minEffectiveSize: 30 }) },
  "n_min 100": { choice: "n_min", change: () => rwcWith({ minEffectiveSize: 100 }) },
  "other rounding of weights": {
    choice: "rounding of weights",
    change: (preset) => rwcWith({ negligibleWeight: preset === "paper" ? 0 : ROUNDED_AWAY }),
  },
  "HS window 250": { choice: "HS window", change: () => hsWindow(250) },
  "HS window 750": { choice: "HS window", change: () => hsWindow(750) },
  "test from 2017": { choice: "start of the test", change: () => testWith({ test: "2017-01-17" }) },
  "test from 2019": { choice: "start of the test", change: () => testWith({ test: "2019-01-17" }) },
  "without 2020": {
    choice: "leaving out 2020",
    change: () => testWith({ without: ["2020-01-01", "2020-12-31"] }),
  },
};

const SETTINGS_CHOICE = "choice of settings";

async function rowsUnder(
  workbench: Workbench,
  { source, variation }: Pick<RobustnessRow, "source" | "variation">,
): Promise<RobustnessRow[]> {
  const settings = SETTING_SOURCES[source];
  const assumptions = { ...settings, ...VARIATIONS[variation].change(settings.preset) };
  // The claims about the portfolios, and the sweeps, are all at 99%.
  const [strict, loose] = await Promise.all([
    runOn(workbench, { ...assumptions, levels: [0.99] }, { lasting: false }),
    runOn(workbench, { ...assumptions, levels: [0.975], portfolios: [] }, {
      diagnostics: false,
      lasting: false,
    }),
  ]);
  const daily = { ...dailyOf(strict), index: [...dailyOf(strict).index, ...dailyOf(loose).index] };
  const contrasts = claimedContrasts(daily);
  const evidence = new Evidence({ ...strict, index: [...strict.index, ...loose.index], contrasts });
  return CLAIMS.map(({ check, effect }, i) => ({
    claim: i + 1,
    source,
    variation,
    holds: check(evidence).holds,
    effect: typeof effect.of === "string" ? contrasts[effect.of] : measured(effect.of, daily),
  }));
}

export async function runRobustness(workbench: Workbench): Promise<RobustnessRow[]> {
  const rows = await inTurn(
    Object.keys(VARIATIONS).map((variation) => async (quiet: Workbench) => {
      const found: RobustnessRow[] = [];
      for (const source of Object.keys(SETTING_SOURCES)) {
        found.push(...await rowsUnder(quiet, { source, variation }));
      }
      return found;
    }),
    { workbench, stage: "Robustness of the claims" },
  );
  return rows.flat().sort((a, b) => a.claim - b.claim);
}

export function robustnessVerdict(share: number): Robustness {
  return share >= ROBUST_SHARE ? "robust" : share >= FRAGILE_SHARE ? "fragile" : "not supported";
}

/** The choice whose change, with all else the same, moves the effect furthest on average. */
function strongestChoice(rows: RobustnessRow[]): string {
  const [first] = rows;
  const effectAt = (source: string, variation: string): number =>
    where(rows, { source, variation })[0].effect.estimate;
  const moves = rows.flatMap(({ source, variation, effect: { estimate } }) => [
    ...source === first.source ? [] : [{
      choice: SETTINGS_CHOICE,
      size: Math.abs(estimate - effectAt(first.source, variation)),
    }],
    ...variation === first.variation ? [] : [{
      choice: VARIATIONS[variation].choice,
      size: Math.abs(estimate - effectAt(source, first.variation)),
    }],
  ]);
  const byChoice = [...groupBy(moves, ({ choice }) => choice)];
  return lowest(byChoice, ([, group]) => -mean(group.map(({ size }) => size)))[0];
}

export function claimRobustness(all: RobustnessRow[]): ClaimRobustness[] {
  return CLAIMS.map(({ check: _, ...claim }, i) => {
    const rows = where(all, { claim: i + 1 });
    const share = mean(rows.map(({ holds }) => Number(holds)));
    const effects = rows.map(({ effect }) => effect.estimate);
    return {
      ...claim,
      number: i + 1,
      share,
      verdict: robustnessVerdict(share),
      reference: rows[0].effect,
      range: [Math.min(...effects), Math.max(...effects)],
      movedBy: strongestChoice(rows),
    };
  });
}
