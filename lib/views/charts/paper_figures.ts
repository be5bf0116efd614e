// The paper's two figures.
import { settingsText } from "../../calibrators/settings.ts";
import type { RollingRow, StudyResults } from "../../study/results.ts";
import { baseLabel, isFeedback, methodBehind, variantLabel } from "../../walk_forward/methods.ts";
import { levelLabel } from "../../support/format.ts";
import { InputError } from "../../support/input_error.ts";
import { distinct, groupBy, where } from "../../support/records.ts";
import { caption } from "../captions.ts";
import {
  category,
  chart,
  colourOf,
  dashedRule,
  dateAxis,
  PAIR,
  quantity,
  type Spec,
} from "./theme.ts";

const EPISODES = [
  { name: "COVID crash", date: "2020-02-19", end: "2020-04-07" },
  { name: "2022 tightening", date: "2022-01-03", end: "2022-10-12" },
];

/** Rates are whole numbers of days, so lines often coincide; each has its own width and dashes. */
const WIDTHS = [1.2, 4, 2.2, 1.8];
const DASHES = [[], [], [], [4, 2], [1, 2], [6, 2, 1, 2]];

/** The paper's Figure 1: each method's exceedance rate over a rolling window, at the first level. */
export function rollingFigure(results: StudyResults): Spec {
  const { rolling, periods, rollingOf: { base, days }, index: [{ alpha }] } = results;
  const [[firstDate]] = rolling[0].steps;
  const episodes = EPISODES.filter(({ date, end }) => date >= firstDate && end <= periods.end);
  const most = Math.max(...rolling.flatMap(({ steps }) => steps.map(([, n]) => n)));
  const top = Math.ceil(100 * Math.max(alpha, most / days) + 0.5);
  const panel = (title: string, rows: RollingRow[]): Spec => {
    const variants = rows.map(({ variant }) => variant);
    const styled = (range: unknown[]): Spec =>
      category("method", "Method", {
        scale: { type: "ordinal", domain: variants.map(variantLabel), range },
        legend: { symbolSize: 700, symbolType: "stroke" },
      });
    const values = rows.flatMap(({ variant, steps }) =>
      steps.map(([date, n]) => ({ date, method: variantLabel(variant), rate: 100 * n / days }))
    );
    const shading = [{
      data: { values: episodes },
      mark: { type: "rect", color: "#e8e8e8", tooltip: false },
      encoding: { x: dateAxis(), x2: { field: "end" } },
    }, {
      data: { values: episodes },
      mark: { type: "text", align: "left", baseline: "top", dx: 2, dy: 2, fontSize: 10 },
      encoding: { x: dateAxis(), y: { value: 0 }, text: { field: "name" } },
    }];
    return {
      title: { text: title, fontSize: 12, offset: 6 },
      width: 680,
      height: 190,
      layer: [...episodes.length > 0 ? shading : [], {
        data: { values },
        mark: { type: "line", interpolate: "step-after" },
        encoding: {
          x: dateAxis(),
          y: quantity("rate", "Exceedance rate (%)", { scale: { domain: [0, top] } }),
          color: styled(variants.map(colourOf)),
          strokeDash: styled(variants.map((_, i) => DASHES[i % DASHES.length])),
          strokeWidth: { ...styled(variants.map((_, i) => WIDTHS[i] ?? 1.8)), type: "ordinal" },
        },
      }, { ...dashedRule("y", 100 * alpha), data: { values: [{}] } }],
    };
  };
  const [bare, ...methods] = rolling;
  const families = groupBy(methods, ({ variant }) => {
    if (!methodBehind(variant)) return "Your own";
    return isFeedback(variant) ? "Feedback" : "Weighted quantiles";
  });
  const independent = {
    color: "independent",
    strokeDash: "independent",
    strokeWidth: "independent",
  };
  return chart(
    `Figure 1. Exceedance rate over the last ${days} days: ${levelLabel(alpha)} VaR, ${
      baseLabel(base)
    } base`,
    [`${caption(results)}.`, "The dashed black line is the target."],
    {
      vconcat: [...families].map(([title, rows]) => panel(title, [bare, ...rows])),
      resolve: { scale: independent },
    },
  );
}

/**
 * The paper's Figure 2: RWC against its bandwidth, on each base at the first level.
 *
 * @throws {InputError} If RWC did not run.
 */
export function bandwidthFigure(results: StudyResults): Spec {
  const [{ alpha }] = results.index;
  const bases = distinct(where(results.sweeps, { swept: "bandwidth" }).map(({ base }) => base));
  if (bases.length === 0) throw new InputError('Figure 2 shows RWC. Add "rwc" to the methods.');
  const x = category("h", "Bandwidth h", {
    type: "ordinal",
    axis: { labelAngle: 0, labelFontSize: 10 },
  });
  const days = ["All days", "Stress quintile"];
  const byDays = (range: string[]): Spec =>
    category("days", null, { scale: { domain: days, range }, legend: { orient: "bottom" } });
  const column = (base: string, i: number): Spec => {
    const { window, decay } = where(results.settings, { base, alpha, method: "rwc" })[0].settings;
    const values = where(results.sweeps, { base, swept: "bandwidth" }).map((row) => ({
      h: row.value.replace("Infinity", "∞"),
      "All days": 100 * row.rate,
      "Stress quintile": 100 * row.q5!,
      bound: 10_000 * row.averageBound,
    }));
    const size = { width: 215, height: 150 };
    return {
      data: { values },
      vconcat: [{
        title: {
          text: `${baseLabel(base)}: ${settingsText({ window, decay })}`,
          fontSize: 12,
          frame: "group",
        },
        ...size,
        layer: [dashedRule("y", 100 * alpha), {
          transform: [{ fold: days, as: ["days", "rate"] }],
          mark: { type: "line", point: true },
          encoding: {
            x: { ...x, title: null },
            y: quantity("rate", i === 0 ? "Exceedance rate (%)" : null, {
              scale: { domain: [0, top] },
            }),
            color: byDays(PAIR),
            shape: byDays(["circle", "square"]),
          },
        }],
      }, {
        ...size,
        mark: { type: "line", color: colourOf("rwc"), point: { color: colourOf("rwc") } },
        encoding: {
          x,
          y: quantity("bound", i === 0 ? "Average bound (bps)" : null, { scale: { zero: false } }),
        },
      }],
    };
  };
  const rates = where(results.sweeps, { swept: "bandwidth" }).flatMap((
    { rate, q5 },
  ) => [rate, q5!]);
  const top = Math.ceil(200 * Math.max(1.1 * alpha, ...rates)) / 2;
  return chart(
    `Figure 2. RWC as its regime kernel narrows: ${levelLabel(alpha)} VaR`,
    [
      `${caption(results)}.`,
      "At h = ∞ RWC is TWC. The dashed line is the target. Each bound has its own scale.",
    ],
    { hconcat: bases.map(column) },
  );
}
