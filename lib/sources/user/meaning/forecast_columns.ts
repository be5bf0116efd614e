// Which columns are the user's VaR and ES, and which ES goes with which VaR.
import { InputError } from "../../../support/input_error.ts";
import type { Column, Table } from "../layout/columns.ts";
import { quoted } from "../formats/grid.ts";
import { levelInName, namesShortfall } from "../layout/names.ts";
import type { ReadOptions } from "../options.ts";
import { columnNamed, riskColumns } from "./selection.ts";

export interface ForecastColumns {
  bounds: Column[];
  /** One for each VaR; `undefined` where it has none. */
  shortfalls: (Column | undefined)[];
  warnings: string[];
}

const SHORTFALL_LEVEL = 0.975;

/** The VaR of the same level. An ES with none in its name goes with 97.5%, or with the VaR in its place. */
function partnerOf(
  shortfall: Column,
  { bounds, shortfalls }: Record<"bounds" | "shortfalls", Column[]>,
): Column | undefined {
  const level = levelInName(shortfall.name);
  const ofLevel = bounds.filter(({ name }) => levelInName(name) === (level ?? SHORTFALL_LEVEL));
  const peers = shortfalls.filter(({ name }) => levelInName(name) === level);
  if (ofLevel.length === peers.length) return ofLevel[peers.indexOf(shortfall)];
  const inPlace = bounds.length === shortfalls.length
    ? bounds[shortfalls.indexOf(shortfall)]
    : undefined;
  return inPlace && (level === undefined || levelInName(inPlace.name) === undefined)
    ? inPlace
    : undefined;
}

/** Those that the options name; with none named and `byName` set, those whose names say so. */
export function forecastColumns(
  table: Table,
  { options, byName }: { options: ReadOptions; byName?: boolean },
): ForecastColumns {
  const { varColumns = [], esColumns = [] } = options;
  const named = (names: readonly string[]): Column[] =>
    names.map((name) => columnNamed(table, name));
  const found = byName && varColumns.length === 0 ? riskColumns(table) : [];
  const bounds = [...named(varColumns), ...found.filter(({ field }) => !namesShortfall(field))];
  if (byName && bounds.length === 0) {
    throw new InputError("no column is named as a VaR. Name the one to judge with --var-column.");
  }
  if (esColumns.length > 0) {
    if (esColumns.length === bounds.length) {
      return { bounds, shortfalls: named(esColumns), warnings: [] };
    }
    throw new InputError(
      "each --es-column needs the --var-column of its level. Give them in pairs.",
    );
  }
  const shortfalls = found.filter(({ field }) => namesShortfall(field));
  const partners = shortfalls.map((shortfall) => partnerOf(shortfall, { bounds, shortfalls }));
  return {
    bounds,
    shortfalls: bounds.map((bound) => shortfalls[partners.indexOf(bound)]),
    warnings: shortfalls.filter((_, i) => !partners[i]).map(({ name }) =>
      `Left out ${
        quoted(name)
      }: no VaR is of its level. Pair them with --var-column and --es-column.`
    ),
  };
}
