// Every calibrator setting is declared here. Flags, checks, captions, sliders and grids are derived.
import { integerIn, numberIn, numberWhere, z } from "../support/schema.ts";

/** A calibrator's settings. Each method reads those that apply to it. */
export interface Settings {
  /** How many past scores are kept (m). */
  window?: number;
  /** `twc`, `rwc`, `scaled`, `blended`: a score's weight falls by this rate a day (λ). */
  decay?: number;
  /** `rwc`: the width of the regime kernel (h), in standard deviations. May be `Infinity`. */
  bandwidth?: number;
  /** `rwc`: below this effective size the kernel is dropped for the day (n_min). Default 50. */
  minEffectiveSize?: number;
  /** `twc`, `rwc`: on saturated days, top scores with this share of the weight are ignored. Default 0. */
  negligibleWeight?: number;
  /** `swc`, `twc`, `rwc`: raise the level from 1 − α to ρ. The paper's first version does not. Default true. */
  correction?: boolean;
  /** `dtaci`: how fast its experts' weights follow their losses (η). Default 2.72. */
  learningRate?: number;
  /** `aci`: how far one day moves the level (γ). Default 0.005. */
  step?: number;
  /** `pid`: the number of days over which its integrator is meant to work (T). Default 3,502. */
  horizon?: number;
  /** Any method: multiply its bound by a factor that holds the long-run rate to α. Default false. */
  guard?: boolean;
}

export type SettingName = keyof Settings;

/** The settings that are numbers, and not switches. */
export type NumericSetting = {
  [Name in SettingName]: Required<Settings>[Name] extends number ? Name : never;
}[SettingName];

export interface Setting {
  /** The flag of `calibrate`, and its line of help. With none, the setting is for programs only. */
  flag?: [usage: string, about: string];
  /** How captions name it. */
  symbol?: string;
  /** Its slider on the page. */
  slider?: { label: string; min: number; max: number; step: number };
  /** The values that tuning tries. */
  grid?: number[];
}

/** A stored state holds it as 0 or 1. */
const onOrOff: z.ZodType<boolean> = z.union([z.boolean(), z.literal(0), z.literal(1)], {
  error: "must be true or false",
}).transform(Boolean);

type Table = { [Name in SettingName]: Setting & { schema: z.ZodType<Required<Settings>[Name]> } };

export const SETTINGS: Table = {
  window: {
    schema: integerIn(2, 100_000),
    flag: ["--window <days>", "how many past scores are kept"],
    symbol: "m",
    grid: [252, 504, 756],
    slider: { label: "Window m (days)", min: 20, max: 3000, step: 1 },
  },
  decay: {
    schema: numberIn(0, 1),
    flag: ["--decay <rate>", "how fast their weights fade"],
    symbol: "λ",
    grid: [0.002, 0.005, 0.01],
    slider: { label: "Decay λ", min: 0, max: 0.02, step: 0.0001 },
  },
  bandwidth: {
    schema: numberWhere("at least 0.001 (Infinity turns the kernel off)", (h) => h >= 0.001),
    flag: ["--bandwidth <h>", "the width of the regime kernel"],
    symbol: "h",
    grid: [0.5, 1, 2],
    slider: { label: "Bandwidth h", min: 0.2, max: 5, step: 0.05 },
  },
  minEffectiveSize: {
    schema: numberIn(0, 100_000),
    flag: ["--min-ess <n>", "drop the kernel below this effective size"],
    slider: { label: "Least effective size n_min", min: 0, max: 300, step: 1 },
  },
  negligibleWeight: { schema: numberIn(0, 1e-6) },
  correction: { schema: onOrOff },
  learningRate: {
    schema: numberIn(0, 500),
    flag: ["--learning-rate <rate>", "how fast its experts' weights move"],
    symbol: "η",
    slider: { label: "Learning rate η", min: 0, max: 50, step: 0.01 },
  },
  step: {
    schema: numberIn(0, 1),
    flag: ["--step <rate>", "how far a day moves the level"],
    symbol: "γ",
    grid: [0.002, 0.005, 0.01, 0.02],
    slider: { label: "Step γ", min: 0, max: 0.05, step: 0.0005 },
  },
  horizon: { schema: integerIn(10, 10_000_000) },
  guard: { schema: onOrOff, flag: ["--guard", "hold the long-run exceedance rate to its target"] },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

/** What a calibrator's options hold besides its settings. */
const NO_SETTINGS = ["alpha", "days", "compounded"];

/** The library's settings that have a symbol, and a plug-in's own, such as "m = 756, λ = 0.005". */
export function settingsText(settings: object): string {
  return Object.entries(settings).flatMap(([name, value]) => {
    if (name === "correction" && !value) return ["no correction"];
    if (name === "guard" && value) return ["guarded"];
    const symbol = Object.hasOwn(SETTINGS, name) ? SETTINGS[name as SettingName].symbol : name;
    if (!symbol || NO_SETTINGS.includes(name)) return [];
    return [`${symbol} = ${value === null || value === Infinity ? "∞" : value}`];
  }).join(", ");
}
