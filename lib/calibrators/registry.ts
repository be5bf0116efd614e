import { checked, oneOf, z } from "../support/schema.ts";
import { suggestion } from "../support/spelling.ts";
import { aci } from "./aci.ts";
import { agaci } from "./agaci.ts";
import { blended } from "./blended.ts";
import type {
  Calibrator,
  CalibratorOptions,
  CalibratorState,
  Method,
  MethodName,
  Rule,
} from "./calibrator.ts";
import { dtaci } from "./dtaci.ts";
import { guarded, guardLearned } from "./guard.ts";
import { savable } from "./online.ts";
import { pid } from "./pid.ts";
import { saocp } from "./saocp.ts";
import { scaled } from "./scaled.ts";
import { type NumericSetting, SETTING_NAMES, type SettingName, SETTINGS } from "./settings.ts";
import { horizonOptions, overSeveralDays, severalDaysLearned } from "./several_days.ts";
import { sfogd } from "./sfogd.ts";
import { rwc, swc, twc } from "./weighted.ts";

export const CALIBRATORS: Record<MethodName, Method> = {
  swc,
  aci,
  dtaci,
  pid,
  twc,
  rwc,
  scaled,
  blended,
  sfogd,
  saocp,
  agaci,
};

export const METHOD_NAMES = Object.keys(CALIBRATORS) as MethodName[];

/** Those that `compare` runs unless it is told otherwise. */
export const USUAL_METHODS: MethodName[] = METHOD_NAMES.filter((name) =>
  !CALIBRATORS[name].onlyWhenNamed
);

/** The settings that `method` will run with: checked, completed, and without those it ignores. */
export function resolveOptions(method: MethodName, options: CalibratorOptions): CalibratorOptions {
  const { label, options: schema } =
    CALIBRATORS[checked(oneOf(METHOD_NAMES), method, "The method")];
  const guard = checked(SETTINGS.guard.schema, options?.guard ?? false, `${label}: guard`);
  return { ...checked(schema, options, label) as CalibratorOptions, ...guard && { guard } };
}

/** The settings that a method reads. */
export function settingNamesOf(method: MethodName): SettingName[] {
  const { shape } = CALIBRATORS[method].options as z.ZodObject;
  return SETTING_NAMES.filter((name) => name in shape || name === "guard");
}

/** Those that the page and the notebooks give a slider. */
export function slidersOf(method: MethodName): NumericSetting[] {
  return settingNamesOf(method).filter((name): name is NumericSetting => !!SETTINGS[name].slider);
}

/** Settings as JSON can hold them. */
function storedOptions(options: CalibratorOptions): CalibratorState["options"] {
  return JSON.parse(
    JSON.stringify(options, (_, value) => typeof value === "boolean" ? Number(value) : value),
  );
}

function optionsFromStored(stored: CalibratorState["options"]): CalibratorOptions {
  const infinite = stored.bandwidth === null ? { bandwidth: Infinity } : {};
  return { ...stored, ...infinite } as unknown as CalibratorOptions;
}

const BAD_STATE = "The calibrator's state cannot be used";

/** The rule behind a state. With nothing `learned`, it starts afresh. */
export function ruleOf(
  { method, options, learned }: Pick<CalibratorState, "method" | "options"> & { learned?: unknown },
): Rule<unknown> {
  const settings = resolveOptions(method, optionsFromStored(options));
  const saved = <Learned>(schema: z.ZodType<Learned>, value: unknown): Learned | undefined =>
    learned === undefined ? undefined : checked(schema, value, BAD_STATE);
  const oneDay = (value: unknown): Rule<unknown> =>
    CALIBRATORS[method].rule(settings, saved(CALIBRATORS[method].learned, value));
  const { days, compounded } = checked(horizonOptions, options, BAD_STATE);
  const horizon = { days, compounded: Boolean(compounded) };
  const { alpha } = settings;
  const unguarded = (value: unknown): Rule<unknown> => {
    if (days === 1) return oneDay(value);
    const outer = saved(severalDaysLearned, value);
    return overSeveralDays(oneDay(outer?.oneDay), { alpha, horizon, saved: outer });
  };
  if (!settings.guard) return unguarded(learned);
  const guard = saved(guardLearned, learned);
  return guarded(unguarded(guard?.inner), { alpha, horizon, saved: guard });
}

/**
 * A calibrator with no history. Feed it past days with `prime`, or just start issuing.
 *
 * @throws {InputError} If a setting is out of range.
 *
 * @example
 * ```ts
 * import { createCalibrator } from "conformal-var/core";
 *
 * const calibrator = createCalibrator("rwc", { alpha: 0.01, decay: 0.005, bandwidth: 1 });
 * calibrator.prime({ forecast: 0.02, regime: [0.3, -0.1] }, 0.025);
 * const bound = calibrator.issue({ forecast: 0.021, regime: [0.4, 0.2] });
 * calibrator.observe(0.013);
 * console.log(bound.value, bound.effectiveSize, bound.saturated);
 * ```
 */
export function createCalibrator(method: MethodName, options: CalibratorOptions): Calibrator {
  const resolved = resolveOptions(method, options);
  const known = ["alpha", "days", "compounded", ...SETTING_NAMES];
  for (const name of Object.keys(options).filter((name) => !known.includes(name))) {
    console.warn(
      `createCalibrator ignores "${name}", which no method knows. ${suggestion(name, known)}`,
    );
  }
  const { days, compounded } = checked(horizonOptions, options, CALIBRATORS[method].label);
  const stored = {
    ...storedOptions(resolved),
    ...days > 1 && { days, compounded: Number(compounded) },
  };
  return savable(ruleOf({ method, options: stored }), { method, options: stored });
}

const stateSchema = z.object({
  version: z.literal(1, { error: "must be 1 (a later one needs a newer conformal-var)" }),
  method: oneOf(METHOD_NAMES),
  options: z.record(z.string(), z.number().nullable()),
  learned: z.unknown(),
  pending: z.object({ forecast: z.number(), regime: z.array(z.number()).optional() }).optional(),
});

/**
 * The calibrator whose `state()` gave this value. It continues exactly as the original would.
 *
 * @throws {InputError} If the state is damaged, or of a later version.
 *
 * @example
 * ```ts
 * import { createCalibrator, restoreCalibrator } from "conformal-var/core";
 *
 * const saved = JSON.stringify(createCalibrator("twc", { alpha: 0.01 }).state());
 * restoreCalibrator(JSON.parse(saved)).issue({ forecast: 0.02 });
 * ```
 */
export function restoreCalibrator(state: unknown): Calibrator {
  const { method, options, learned = null, pending } = checked(stateSchema, state, BAD_STATE);
  const calibrator = savable(ruleOf({ method, options, learned }), { method, options });
  if (pending) calibrator.issue(pending);
  return calibrator;
}
