// Each method's settings on each base and level: as given, else the preset's, else tuned.
import { CALIBRATORS } from "../../calibrators/registry.ts";
import type { Settings } from "../../calibrators/settings.ts";
import type { Candidate } from "../../walk_forward/tuning.ts";
import { groupBy } from "../../support/records.ts";
import type { Assumed } from "../assumptions/assumptions.ts";
import type { Subject } from "../../walk_forward/bounds.ts";
import { inferredSettings, ROUNDED_AWAY } from "../assumptions/presets.ts";
import { methodBehind, type Variant } from "../../walk_forward/methods.ts";
import { resultKey, type StudyEngine } from "../workbench.ts";

/** One method on one base and level. */
export interface Cell {
  /** The base. */
  base: string;
  /** The target exceedance rate. */
  alpha: number;
  /** The method. */
  method: Variant;
}

export interface ChosenSettings {
  /** What each of the library's methods runs with, but for its defaults. */
  settings: (Cell & { settings: Settings })[];
  /** The validation score of every grid point, best first. */
  tuning: (Cell & Candidate)[];
}

/** What the preset has for a cell. It has no opinion on a level or a base that the paper lacks. */
function presetSettings({ preset }: Assumed, cell: Cell): Settings {
  if (preset === "tuned") return {};
  const method = methodBehind(cell.method)!;
  const rounding = method === "rwc" ? { negligibleWeight: ROUNDED_AWAY } : {};
  return { ...inferredSettings(method, cell), ...rounding };
}

/** `index` has the index's subject for each base and level. Only `everyGrid` scores unneeded grids. */
export async function chooseSettings(
  assumed: Assumed,
  { index, engine, everyGrid }: {
    index: { base: string; subject: Subject; hidden?: Subject }[];
    engine: StudyEngine;
    everyGrid: boolean;
  },
): Promise<ChosenSettings> {
  const methods = assumed.methods.filter((method) => typeof method === "string");
  const cells = index.flatMap(({ base, subject, hidden }) =>
    methods.map((method) => {
      const cell = { base, alpha: subject.alpha, method };
      const given = assumed.settings[method] ?? {};
      const known = { ...presetSettings(assumed, cell), ...given };
      const tuned = CALIBRATORS[methodBehind(method)!].tuned ?? [];
      const open = tuned.some((name) => !(name in known));
      const scored = open || (everyGrid && tuned.length > 0);
      // How tiny weights are rounded is no part of the search, so both presets share one grid.
      const { negligibleWeight: _, ...fixed } = given;
      const behind = methodBehind(method)!;
      const regimes = behind !== "rwc"
        ? undefined
        : (method === "rwc-hmm" ? hidden! : subject).regimes;
      return {
        cell,
        known,
        scored,
        subject: { ...subject, regimes },
        search: { method: behind, fixed },
      };
    })
  );
  const scored = cells.filter((each) => each.scored);
  // A method's cells are one job, since they share each day's weights.
  const groups = [...groupBy(scored, ({ cell }) => cell.method).values()];
  const tasks = groups.map((group) => {
    const input = { subjects: group.map(({ subject }) => subject), ...group[0].search };
    return { input, key: resultKey("tuning", input), cost: 3 * group.length };
  });
  const found = (await engine.map("tune", { stage: "Tuning", tasks, lasting: everyGrid })).flat();
  const grids = scored.map((each) => found[groups.flat().indexOf(each)]);
  return {
    settings: cells.map((each) => {
      const grid = grids[scored.indexOf(each)] ?? [];
      const winner = grid[Math.min(assumed.tuningRank, grid.length) - 1]?.settings;
      return { ...each.cell, settings: { ...winner, ...each.known } };
    }),
    tuning: scored.flatMap(({ cell }, i) => grids[i].map((point) => ({ ...cell, ...point }))),
  };
}
