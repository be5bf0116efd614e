// Which columns are the user's VaR and ES, and which ES goes with which VaR.
import { InputError } from "../../../support/input_error.ts";
import { quoted } from "../formats/grid.ts";
import type { Column, Table } from "../layout/columns.ts";
import { levelInName, namesShortfall } from "../layout/names.ts";
import type { ReadOptions } from "../options.ts";
import { columnsNamed, riskColumns } from "./selection.ts";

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
  { bounds, shortfalls, esLevel }: Record<"bounds" | "shortfalls", Column[]> & { esLevel?: number },
): Column | undefined {
  const levelOf = ({ name }: Column): number | undefined => esLevel ?? levelInName(name);
  const level = levelOf(shortfall);
  const ofLevel = bounds.filter(({ name }) => levelInName(name) === (level ?? SHORTFALL_LEVEL));
  const peers = shortfalls.filter((other) => levelOf(other) === level);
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
    names.flatMap((name) => columnsNamed(table, name));
  const found = byName && varColumns.length === 0 ? riskColumns(table) : [];
  const bounds = [...named(varColumns), ...found.filter(({ field }) => !namesShortfall(field))];
  if (byName && bounds.length === 0) {
    throw new InputError("no column is named as a VaR. Name the one to judge with --var-column.");
  }
  if (esColumns.length > 0) {
    if (named(esColumns).length === bounds.length) {
      return { bounds, shortfalls: named(esColumns), warnings: [] };
    }
    throw new InputError(
      "each --es-column needs the --var-column of its level. Give them in pairs.",
    );
  }
  const shortfalls = found.filter(({ field }) => namesShortfall(field));
  const partners = shortfalls.map((shortfall) =>
    partnerOf(shortfall, { bounds, shortfalls, esLevel: options.esLevel })
  );
  return {
    bounds,
    shortfalls: bounds.map((bound) => shortfalls[partners.indexOf(bound)]),
    warnings: shortfalls.filter((_, i) => !partners[i]).map(({ name }) =>
      `The ES ${
        quoted(name)
      } is not judged: its tests need a VaR of its own level, and none is there.`
    ),
  };
}
