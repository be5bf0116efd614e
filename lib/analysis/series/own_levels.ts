// At which level is each of the user's VaR columns?

import { SHORTFALL_ALPHA } from "../../backtests/shortfall.ts";
import type { UserSeries } from "../../sources/user/dataset.ts";
import { quoted } from "../../sources/user/formats/grid.ts";
import { levelInName } from "../../sources/user/layout/names.ts";
import type { OwnForecast } from "../../sources/user/meaning/own_forecasts.ts";
import { levelLabel } from "../../support/format.ts";
import { InputError } from "../../support/input_error.ts";
import { alphaOf } from "../../support/schema.ts";
import type { Contender } from "./judge.ts";
import { DEFAULTS, type RiskOptions } from "../options.ts";

export interface OwnModel {
  bound: OwnForecast;
  shortfall?: OwnForecast;
  level: number;
  /** Where the level comes from, unless the user gave it. */
  source?: string;
}

function levelByItself(
  { bound, shortfall }: Omit<OwnModel, "level">,
): Pick<OwnModel, "level" | "source"> {
  const named = [bound, shortfall].find((column) => column && levelInName(column.name));
  if (named) {
    return { level: levelInName(named.name)!, source: `from the name ${quoted(named.name)}` };
  }
  return { level: shortfall ? 1 - SHORTFALL_ALPHA : DEFAULTS.level, source: "the default" };
}

export function ownModels(
  { bounds, shortfalls }: UserSeries,
  options: RiskOptions,
): { models: OwnModel[]; warnings: string[] } {
  const columns = bounds.map((bound, i) => ({ bound, shortfall: shortfalls[i] }));
  if (options.level === undefined) {
    return {
      models: columns.map((column) => ({ ...column, ...levelByItself(column) })),
      warnings: [],
    };
  }
  const levels = [options.level].flat();
  const warnings: string[] = [];
  const namedLevels = bounds.map(({ name }) => levelInName(name));
  const byName = levels.every((level) => namedLevels.includes(level));
  const models = columns.flatMap((column, i) => {
    const name = quoted(column.bound.name);
    const named = namedLevels[i];
    if (named && levels.includes(named)) return [{ ...column, level: named }];
    if (named && byName && !options.varColumns?.length) {
      warnings.push(`${name} is of another level than --level, and was not judged.`);
      return [];
    }
    if (levels.length > 1 && levels.length !== columns.length) {
      throw new InputError(
        `It is not clear which --level is that of ${name}. Give one for all columns, or one for each, in their order.`,
      );
    }
    const level = levels[i] ?? levels[0];
    if (named) {
      warnings.push(
        `${name} is judged at ${levelLabel(alphaOf(level))}, as asked, though its name says ${
          levelLabel(alphaOf(named))
        }.`,
      );
    }
    return [{ ...column, level }];
  });
  return { models, warnings };
}

/** The user's forecasts on some dates, times the value of the holding. */
export function ownContender(
  { bound, shortfall, level }: OwnModel,
  { dates, value = 1 }: { dates: string[]; value?: number },
): Contender {
  const onDates = ({ byDate }: OwnForecast): number[] =>
    dates.map((date) => value * byDate.get(date)!);
  const bounds = onDates(bound);
  const values = shortfall && onDates(shortfall);
  const low = values?.findIndex((each, day) => each < bounds[day]) ?? -1;
  if (low >= 0) {
    throw new InputError(
      `On ${dates[low]} ${quoted(shortfall!.name)} is below ${quoted(bound.name)}, ` +
        "which an ES of the same level cannot be. Pair each ES with the VaR of its own level.",
    );
  }
  return {
    name: bound.name,
    bounds,
    given: bounds,
    shortfall: values && { name: shortfall.name, level, bounds, values },
  };
}

export function hasForecasts(models: OwnModel[], date: string): boolean {
  return models.every(({ bound, shortfall }) =>
    bound.byDate.has(date) && (!shortfall || shortfall.byDate.has(date))
  );
}
