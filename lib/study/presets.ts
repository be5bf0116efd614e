import type { MethodName } from "../calibrators/calibrator.ts";
import type { BaseName } from "../forecasters/registry.ts";
import type { Settings } from "./tuning.ts";

/** `paper`: settings inferred from the published Table 3. `tuned`: our own validation tuning. */
export type PresetName = "paper" | "tuned";

export const PRESET_NAMES: PresetName[] = ["paper", "tuned"];

/** SWC's m; TWC's m and λ; RWC's m, λ and h; ACI's γ. */
type Inferred = [number, [number, number], [number, number, number], number];

const INFERRED: Record<string, Inferred> = {
  "hs 0.01": [252, [756, 0.005], [756, 0.005, 1], 0.002],
  "hs 0.025": [756, [252, 0.01], [252, 0.01, 1], 0.01],
  "garch 0.01": [252, [756, 0.002], [252, 0.002, 1], 0.005],
  "garch 0.025": [252, [252, 0.002], [252, 0.002, 2], 0.002],
  "gbdt 0.01": [252, [252, 0.002], [756, 0.002, 2], 0.002],
  "gbdt 0.025": [252, [252, 0.005], [504, 0.002, 2], 0.005],
};

/** The share of the weight that a floating-point cumulative sum cannot see; see docs/method.md. */
export const ROUNDED_AWAY = 1e-16;

/** The `paper` preset, in exact arithmetic. Bases that the paper lacks take GARCH's settings. */
export function inferredSettings(
  method: MethodName,
  { base, alpha }: { base: BaseName; alpha: number },
): Settings {
  const [swc, twc, rwc, step] = INFERRED[`${base} ${alpha}`] ?? INFERRED[`garch ${alpha}`];
  const settings: Partial<Record<MethodName, Settings>> = {
    swc: { window: swc },
    twc: { window: twc[0], decay: twc[1] },
    rwc: { window: rwc[0], decay: rwc[1], bandwidth: rwc[2] },
    aci: { step },
  };
  return settings[method] ?? {};
}
