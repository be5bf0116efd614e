import type { MethodName } from "../../calibrators/calibrator.ts";
import type { Settings } from "../../calibrators/settings.ts";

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

/** The `paper` preset, in exact arithmetic. It is empty on a base or level that the paper lacks. */
export function inferredSettings(
  method: MethodName,
  { base, alpha }: { base: string; alpha: number },
): Settings {
  const inferred = INFERRED[`${base} ${alpha}`];
  if (!inferred) return {};
  const [swc, twc, rwc, step] = inferred;
  const settings: Partial<Record<MethodName, Settings>> = {
    swc: { window: swc },
    twc: { window: twc[0], decay: twc[1] },
    rwc: { window: rwc[0], decay: rwc[1], bandwidth: rwc[2] },
    aci: { step },
  };
  return settings[method] ?? {};
}
