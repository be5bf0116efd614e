import type { BaseName } from "../forecasters/registry.ts";
import type { Engine, Forecasted } from "./engine/engine.ts";
import type { Outcome, Run } from "./evaluation.ts";
import type { Split } from "./protocol.ts";

/** One cell of a study, with its daily bounds. */
export interface Case extends Outcome {
  split: Split;
  base: BaseName;
  alpha: number;
}

export interface CasePlan {
  stage: string;
  forecasted: Forecasted[];
  runsFor(cell: Pick<Case, "split" | "base" | "alpha">): Run[];
  /** The level at which expected shortfall is judged too. */
  shortfallAlpha?: number;
}

/** Calibrates and backtests every run on every series, base and level. */
export async function runCases(engine: Engine, plan: CasePlan): Promise<Case[]> {
  const cells = plan.forecasted.flatMap(({ split, base, subjects }) =>
    subjects.map((subject) => ({ subject, cell: { split, base, alpha: subject.alpha } }))
  );
  const inputs = cells.map(({ subject, cell }) => (
    { subject, runs: plan.runsFor(cell), withShortfall: cell.alpha === plan.shortfallAlpha }
  ));
  const outcomes = await engine.map(plan.stage, { name: "evaluate", inputs });
  return cells.flatMap(({ cell }, i) => outcomes[i].map((outcome) => ({ ...cell, ...outcome })));
}

/** The items whose fields equal all of those given. */
export function where<Item>(items: readonly Item[], fields: Partial<NoInfer<Item>>): Item[] {
  const wanted = Object.entries(fields) as [keyof Item, unknown][];
  return items.filter((item) => wanted.every(([name, value]) => item[name] === value));
}
