import { FORECASTERS } from "../../forecasters/registry.ts";
import type { PanelRow } from "../../study/panel.ts";
import { variantLabel } from "../../study/protocol.ts";
import { levelLabel } from "../../support/format.ts";
import { category, chart, dashedRule, methodColour, quantity, type Spec } from "./theme.ts";

/** Capital against stress coverage, for rows of one level. */
export function frontierChart(rows: PanelRow[], subtitle: string): Spec {
  const [{ alpha }] = rows;
  const values = rows.map((row) => ({
    method: variantLabel(row.variant),
    base: FORECASTERS[row.base].label,
    bound: 10_000 * row.averageBound,
    stress: 100 * row.q5!,
  }));
  const ticks = [0, 0.25, 0.5, 1, 2, 3, 5, 7].map((times) => 100 * alpha * times);
  return chart(
    `Capital against stress coverage: ${levelLabel(alpha)} VaR`,
    [subtitle, "Best is on the dashed target line, and far to the left."],
    {
      width: 600,
      height: 360,
      data: { values },
      layer: [dashedRule("y", 100 * alpha), {
        mark: { type: "point", size: 90, opacity: 0.85, stroke: "#ffffff", strokeWidth: 0.6 },
        encoding: {
          x: quantity("bound", "Average bound (bps)", {
            scale: { zero: false, nice: false, padding: 14 },
            axis: { tickCount: 8 },
          }),
          y: quantity("stress", "Stress-quintile exceedance (%), root scale", {
            scale: { type: "sqrt", zero: false, nice: false, padding: 14 },
            axis: { values: ticks, format: "~g" },
          }),
          color: methodColour(rows.map(({ variant }) => variant)),
          shape: category("base", "Base", { legend: { symbolFillColor: "#555555" } }),
        },
      }],
    },
  );
}
