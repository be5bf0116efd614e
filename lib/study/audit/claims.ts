import { PRESET_NAMES, type PresetName } from "../assumptions/presets.ts";
import type { Presets } from "../results.ts";
import { type Check, type Claim, Evidence } from "./evidence.ts";
import { INDEX_CLAIMS } from "./index_claims.ts";
import { PANEL_CLAIMS } from "./panel_claims.ts";

export const CLAIMS: Claim[] = [...INDEX_CLAIMS, ...PANEL_CLAIMS];

export const VERDICTS = ["holds", "holds under `paper` only", "does not hold"] as const;

export interface JudgedClaim
  extends Omit<Claim, "check" | "withinTolerance">, Record<PresetName, Check> {
  verdict: (typeof VERDICTS)[number];
}

/** A claim that fails under the paper's own settings does not hold, whatever `tuned` gives. */
export function judgeClaims(results: Presets): JudgedClaim[] {
  const evidence = PRESET_NAMES.map((preset) => new Evidence(results[preset]));
  return CLAIMS.map(({ check, ...claim }) => {
    const [paper, tuned] = evidence.map(check);
    return { ...claim, paper, tuned, verdict: VERDICTS[!paper.holds ? 2 : tuned.holds ? 0 : 1] };
  });
}
