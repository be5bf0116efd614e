import { ABLATION_VARIANTS, type AblationRow } from "../../study/audit/ablation.ts";
import { CLAIMS } from "../../study/audit/claims.ts";
import { type RobustnessRow, SETTING_SOURCES, VARIATIONS } from "../../study/audit/robustness.ts";
import { baseLabel } from "../../walk_forward/methods.ts";
import { levelLabel } from "../../support/format.ts";
import { where } from "../../support/records.ts";
import { effectUnit } from "../tables/robustness.ts";
import {
  category,
  chart,
  colourOf,
  dashedRule,
  PAIR,
  quantity,
  type Spec,
  wrapped,
} from "./theme.ts";

/** Calibration works; RWC helps a slow base under stress; RWC saves capital on a flexible one. */
const HEADLINE_CLAIMS = [2, 14, 15];

export function specificationCurve(all: RobustnessRow[]): Spec {
  const choices = [...Object.keys(SETTING_SOURCES), ...Object.keys(VARIATIONS)];
  const column = (claim: number, i: number): Spec => {
    const { effect, claim: text } = CLAIMS[claim - 1];
    const values = where(all, { claim }).sort((a, b) => a.effect.estimate - b.effect.estimate)
      .map(({ source, variation, holds, effect: { estimate, interval } }, rank) => ({
        ...{ rank, source, variation, check: holds ? "passes" : "fails" },
        effect: 100 * estimate,
        low: 100 * (interval?.[0] ?? estimate),
        high: 100 * (interval?.[1] ?? estimate),
      }));
    const x = category("rank", null, { axis: null });
    const y = (field: string): Spec => quantity(field, [effect.label, `(${effectUnit(effect)})`]);
    const color = category("check", "The claim's check", {
      scale: { domain: ["passes", "fails"], range: PAIR },
      legend: { orient: "bottom" },
    });
    return {
      data: { values },
      spacing: 14,
      bounds: "flush",
      vconcat: [{
        title: { text: wrapped(`${claim}. ${text}`, 36), fontSize: 11, frame: "group" },
        width: 230,
        height: 170,
        layer: [
          dashedRule("y", 0),
          {
            mark: { type: "rule", opacity: 0.45 },
            encoding: { x, y: y("low"), y2: { field: "high" }, color },
          },
          { mark: { type: "point", size: 22 }, encoding: { x, y: y("effect"), color } },
        ],
      }, {
        width: 230,
        height: { step: 14 },
        transform: [{ fold: ["source", "variation"], as: ["kind", "choice"] }],
        mark: { type: "point", shape: "square", size: 26 },
        encoding: {
          x,
          y: category("choice", null, {
            scale: { domain: choices },
            axis: { labels: i === 0, ticks: false, grid: true },
          }),
          color,
        },
      }],
    };
  };
  return chart(
    "Three headline claims under every specification",
    "Each column of marks is one specification, sorted by its effect (top, with a 95% interval); the squares " +
      "below show its choices. Claim 2 rests on the stand-in index, the others on the sixteen portfolios.",
    { hconcat: HEADLINE_CLAIMS.map(column) },
  );
}

export function ablationFigure(rows: AblationRow[], subtitle: string): Spec {
  const shown = rows.filter(({ variant }) => variant !== "TWC");
  const figures = [
    ["bound", "Average VaR (bps)", 10_000],
    ["stress", "Stress rate (points)", 100],
    ["pinball", "Pinball loss (bps)", 10_000],
  ] as const;
  const variants = ABLATION_VARIANTS.slice(1);
  const colours = ["rwc", "kernel-only", "level-only", "base", "placebo"].map(colourOf);
  const hconcat = figures.map(([key, title, unit], i) => {
    const values = shown.map((
      { alpha, base, variant, lessTwc: { [key]: { estimate, interval } } },
    ) => ({
      cell: `${baseLabel(base)}, ${levelLabel(alpha)}`,
      variant,
      gap: unit * estimate,
      low: unit * (interval?.[0] ?? estimate),
      high: unit * (interval?.[1] ?? estimate),
    }));
    const shared = {
      y: category("cell", null, {
        axis: { labels: i === 0, ticks: false },
        scale: { paddingInner: 0.3 },
      }),
      yOffset: category("variant", null),
      color: category("variant", null, {
        scale: { domain: variants, range: colours },
        legend: { orient: "bottom" },
      }),
    };
    const x = (field: string): Spec => quantity(field, title, { axis: { tickCount: 5 } });
    return {
      width: 200,
      height: 12 * shown.length,
      data: { values },
      layer: [
        dashedRule("x", 0),
        {
          mark: { type: "rule", strokeWidth: 1.6 },
          encoding: { ...shared, x: x("low"), x2: { field: "high" } },
        },
        { mark: { type: "point", size: 30 }, encoding: { ...shared, x: x("gap") } },
      ],
    };
  });
  return chart("RWC taken apart: each variant less TWC", [
    subtitle,
    "Left of the dashed line is lower than TWC. Bars are 95% intervals.",
  ], { hconcat });
}
