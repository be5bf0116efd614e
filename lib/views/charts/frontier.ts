import type { PanelRow } from "../../study/findings/panel.ts";
import { baseLabel, variantLabel } from "../../walk_forward/methods.ts";
import { levelLabel } from "../../support/format.ts";
import { groupBy } from "../../support/records.ts";
import {
  category,
  chart,
  CROSS,
  dashedRule,
  INK,
  methodColour,
  quantity,
  type Spec,
} from "./theme.ts";

const WIDTH = 250;
const HEIGHT = 250;
/** A label's room in pixels, and the offsets at which it is tried. */
const LETTER = 6.2;
const LINE = 11;
const OFFSETS = [[1, 0], [-1, 0], [1, -1], [1, 1], [-1, -1], [-1, 1], [1, -2], [-1, 2], [1, 2], [
  -1,
  -2,
]];

interface Box {
  x: number;
  y: number;
  width: number;
}

/** For each point, the place of a label that covers no other point or label, if there is one. */
function labelPlaces(points: { x: number; y: number; label: string }[]): Box[] {
  const taken: Box[] = points.map(({ x, y }) => ({ x: x - 4, y, width: 8 }));
  const isFree = (box: Box): boolean =>
    box.x >= 0 && box.x + box.width <= WIDTH + 12 &&
    taken.every(({ x, y, width }) =>
      Math.abs(y - box.y) >= LINE - 1 || box.x >= x + width || x >= box.x + box.width
    );
  return points.map(({ x, y, label }) => {
    const width = LETTER * label.length;
    const tries = OFFSETS.map(([side, lines]) => ({
      x: side > 0 ? x + 7 : x - 7 - width,
      y: y + lines * (LINE - 2),
      width,
    }));
    taken.push(tries.find(isFree) ?? tries[0]);
    return taken.at(-1)!;
  });
}

function padded(values: number[]): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = 0.16 * (high - low || high);
  return [low - margin, high + margin];
}

function basePanel(rows: PanelRow[], first: boolean): Spec {
  const [{ alpha, base }] = rows;
  const points = rows.map((row) => ({
    method: variantLabel(row.variant),
    bound: 10_000 * row.averageBound,
    stress: 100 * row.q5!,
    overall: row.error <= alpha / 3 ? "within a third of its target" : "further off",
  }));
  const xs = padded(points.map(({ bound }) => bound));
  const top = 1.12 * Math.max(150 * alpha, ...points.map(({ stress }) => stress));
  const places = labelPlaces(points.map(({ bound, stress, method }) => ({
    x: WIDTH * (bound - xs[0]) / (xs[1] - xs[0]),
    y: HEIGHT * (1 - stress / top),

    label: method,
  })));
  const color = methodColour(rows.map(({ variant }) => variant), null);
  return {
    title: { text: `${baseLabel(base)} base`, fontSize: 12, frame: "group" },
    width: WIDTH,
    height: HEIGHT,
    data: {
      values: points.map((point, i) => ({
        ...point, // In the data's units, so that the labels keep their places at any size.
        left: xs[0] + places[i].x / WIDTH * (xs[1] - xs[0]),
        top: top * (1 - places[i].y / HEIGHT),
      })),
    },
    layer: [dashedRule("y", 100 * alpha), {
      mark: { type: "point", size: 70 },
      encoding: {
        x: quantity("bound", "Average bound (bps)", {
          scale: { domain: xs, nice: false, zero: false },
          axis: { tickCount: 4 },
        }),
        y: quantity("stress", first ? "Exceedance rate under stress (%)" : null, {
          scale: { domain: [0, top], nice: false },
          axis: { tickCount: 5 },
        }),
        color,
        shape: category("overall", "The overall rate is", {
          scale: {
            domain: ["within a third of its target", "further off"],
            range: ["circle", CROSS],
          },
          legend: { orient: "bottom", symbolFillColor: INK },
        }),
      },
    }, {
      mark: {
        type: "text",
        align: "left",
        fontSize: 10,

        tooltip: false,
      },
      encoding: {
        text: { field: "method" },
        x: { field: "left", type: "quantitative" },
        y: { field: "top", type: "quantitative" },
      },
    }],
  };
}

/** Capital against stress coverage, for rows of one level. */
export function frontierChart(rows: PanelRow[], subtitle: string): Spec {
  const concat = [...groupBy(rows, ({ base }) => base).values()]
    .map((ofBase, i) => basePanel(ofBase, i % 3 === 0));
  return chart(
    `Capital against stress coverage: ${levelLabel(rows[0].alpha)} VaR`,
    [
      subtitle,
      "Good is a dot near the dashed target, and far to the left. A cross misses the overall rate, so its place flatters it. Each panel has its own scales.",
    ],
    { columns: 3, concat, resolve: { scale: { color: "independent" } } },
  );
}
