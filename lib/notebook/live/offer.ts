// Which controls a study offers, and what their values mean for its assumptions.
import { slidersOf } from "../../calibrators/registry.ts";
import { SETTINGS } from "../../calibrators/settings.ts";
import { BASE_NAMES } from "../../forecasters/registry.ts";
import {
  type Assumed,
  type Assumptions,
  checkedAssumptions,
  merged,
  nameOf,
  narrowed,
} from "../../study/assumptions/assumptions.ts";
import { PRESET_NAMES } from "../../study/assumptions/presets.ts";
import type { StudyResults } from "../../study/results.ts";
import { levelLabel } from "../../support/format.ts";
import { definedFields, where } from "../../support/records.ts";
import { LEVELS } from "../../views/menus.ts";
import { baseLabel, methodBehind, variantLabel } from "../../walk_forward/methods.ts";
import type { Opened } from "../opening.ts";

export interface Slider {
  /** The method and the setting, as in "rwc.bandwidth". */
  id: string;
  method: string;
  setting: string;
  group: string;
  label: string;
  min: number;
  max: number;
  step: number;
  /** What the first base and level run with. `null` is infinite. */
  value: number | null;
}

export interface Menu {
  id: string;
  label: string;
  /** The first is what the assumptions cell has. */
  options: { text: string; change: Assumptions }[];
}

export interface Offer {
  menus: Menu[];
  sliders: Slider[];
}

/** By a control's id: a slider's value, or the text of a menu's option. */
export type Moves = ReadonlyMap<string, number | string>;

const TEST_PERIODS = [
  ["2000-01-03", "2002-12-31"],
  ["2008-01-02", "2009-12-31"],
  ["2012-01-03", "2017-12-29"],
  ["2018-01-17", "2019-12-31"],
  ["2020-01-02", "2021-12-31"],
  ["2022-01-03", "2024-12-31"],
];
/** A test period is offered if the data begins this many years before it. */
const YEARS_BEFORE = 5;

function menuOf(id: string, label: string, options: Menu["options"]): Menu {
  const [first, ...others] = options;
  return { id, label, options: [first, ...others.filter(({ text }) => text !== first.text)] };
}

function menusOf(assumed: Assumed, { periods, data }: StudyResults): Menu[] {
  const option = (text: string, change: Assumptions = {}): Menu["options"][number] => ({
    text,
    change,
  });
  const levelsText = (levels: number[]): string =>
    levels.map((level) => levelLabel(1 - level)).join(", ");
  const basesText = (bases: Assumed["bases"]): string =>
    bases.map((base) => baseLabel(nameOf(base))).join(", ");
  const covered = TEST_PERIODS.filter(([test, end]) =>
    data.files.every(({ first, last }) =>
      parseInt(first) + YEARS_BEFORE <= parseInt(test) && last >= end
    )
  );
  const ownBases = assumed.bases.filter((base) => typeof base !== "string");
  const baseSets = [["hs", "garch"], ...[...BASE_NAMES, ...ownBases].map((base) => [base])];
  const noDates = { start: undefined, validation: undefined, without: undefined };
  return [
    menuOf("level", "Level", [
      option(levelsText(assumed.levels)),
      ...LEVELS.map((level) => option(levelsText([level]), { levels: [level] })),
    ]),
    menuOf("period", "Test period", [
      option(`${periods.test} to ${periods.end}`),
      ...covered.map(([test, end]) =>
        option(`${test} to ${end}`, { periods: { ...noDates, test, end } })
      ),
    ]),
    menuOf("bases", "Bases", [
      option(basesText(assumed.bases)),
      ...baseSets.map((bases) => option(basesText(bases), { bases })),
    ]),
    menuOf("preset", "Preset", [
      option(assumed.preset),
      ...PRESET_NAMES.map((preset) => option(preset, { preset })),
    ]),
    menuOf("guard", "Guard on every method", [
      option(assumed.guard ? "on" : "off"),
      option("on", { guard: true }),
      option("off", { guard: false }),
    ]),
  ];
}

/** A plug-in names no range, so its slider reaches well past the values that it does name. */
function rangeAround(values: number[]): Pick<Slider, "min" | "max" | "step"> {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const size = Math.max(most, -least) || 1;
  if (values.every(Number.isInteger) && least > 1) {
    return { min: Math.ceil(least / 4), max: 3 * most, step: 1 };
  }
  const step = 10 ** Math.floor(Math.log10(size / 10));
  const reach = Number((Math.ceil(4 * size / step) * step).toPrecision(10));
  return { min: least < 0 ? -reach : 0, max: reach, step: Number(step.toPrecision(1)) };
}

function slidersFor(
  method: Assumed["methods"][number],
  { assumed, results }: { assumed: Assumed; results: StudyResults },
): Slider[] {
  const name = nameOf(method);
  const inUse: Record<string, unknown> = {
    ...where(results.settings, { method: name })[0]?.settings,
  };
  const slider = (
    setting: string,
    range: Pick<Slider, "label" | "min" | "max" | "step">,
  ): Slider => (
    {
      id: `${name}.${setting}`,
      method: name,
      setting,
      group: variantLabel(name),
      ...range,
      value: inUse[setting] as number | null,
    }
  );
  if (typeof method === "string") {
    return slidersOf(methodBehind(method)!).map((setting) =>
      slider(setting, SETTINGS[setting].slider!)
    );
  }
  return Object.keys(inUse).flatMap((setting) => {
    const named = [
      method.grid?.[setting],
      method.settings?.[setting],
      Reflect.get(assumed.settings[name] ?? {}, setting),
    ].flat();
    const values = named.filter((value) => Number.isFinite(value));
    return values.length > 0 ? [slider(setting, { label: setting, ...rangeAround(values) })] : [];
  });
}

/** `first` is the study as the assumptions cell had it, and `latest` as it is now. */
export function offerOf(
  cell: Assumptions,
  { first, latest }: Record<"first" | "latest", Opened>,
): Offer {
  const assumed = checkedAssumptions(cell);
  const rank = (method: Assumed["methods"][number]): number =>
    method === "rwc" ? 0 : typeof method === "string" ? 2 : 1;
  const methods = assumed.methods.toSorted((a, b) => rank(a) - rank(b));
  // Stored results name French's files, and a change would run on the data at hand.
  const { provenance: data, periods } = first.data;
  const results = first.untouched ? { ...first.results, data, periods } : first.results;
  return {
    menus: menusOf(assumed, results),
    sliders: methods.flatMap((method) => slidersFor(method, { assumed, results: latest.results })),
  };
}

/** Whether the control exists, and can take that value. */
export function isOffered(
  { menus, sliders }: Offer,
  { id, value }: { id: unknown; value: unknown },
): boolean {
  const slider = sliders.find((each) => each.id === id);
  if (!slider) {
    return menus.some((menu) => menu.id === id && menu.options.some(({ text }) => text === value));
  }
  if (typeof value !== "number" || !(value >= slider.min && value <= slider.max)) return false;
  const steps = (value - slider.min) / slider.step;
  return Math.abs(steps - Math.round(steps)) < 1e-6;
}

/** The cell's assumptions, with the moves on top. */
export function withMoves(
  cell: Assumptions,
  { offer, moves }: { offer: Offer; moves: Moves },
): Assumptions {
  if (moves.size === 0) return cell;
  const changes: Assumptions[] = [
    ...offer.menus.flatMap(({ id, options }) =>
      options.find(({ text }) => text === moves.get(id))?.change ?? []
    ),
    ...offer.sliders.filter(({ id }) => moves.has(id)).map(({ id, method, setting }) => ({
      settings: { [method]: { [setting]: moves.get(id) } },
    })),
  ];
  const moved = changes.reduce(merged, cell);
  // Another choice of bases may leave out one that the cell has settings for.
  const models = moves.has("bases") ? narrowed(moved).models : moved.models;
  return { ...moved, models, periods: definedFields(moved.periods ?? {}) };
}
