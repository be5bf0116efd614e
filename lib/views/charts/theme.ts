import { METHOD_NAMES } from "../../calibrators/registry.ts";
import { type Variant, variantLabel } from "../../study/protocol.ts";

/** A Vega-Lite specification, or a part of one. */
export type Spec = { [property: string]: unknown };

const FONT = "DejaVu Sans, Verdana, sans-serif";
export const INK = "#222222";
export const MUTED = "#8a8a8a";

/** Okabe and Ito's colours, which stay apart under colour blindness, then three of Paul Tol's. */
export const PALETTE = [
  "#56b4e9",
  "#e69f00",
  "#cc79a7",
  "#009e73",
  "#0072b2",
  "#d55e00",
  "#000000",
  "#882255",
  "#999933",
  "#332288",
];
/** For two things that are not methods. */
export const PAIR = ["#332288", "#b8860b"];

const COLOURED: Variant[] = [...METHOD_NAMES, "rwc-hmm"];

export function colourOf(variant: Variant): string {
  return variant === "base" ? MUTED : PALETTE[COLOURED.indexOf(variant) % PALETTE.length];
}

/** The distinct variants' labels, in the order that every legend and axis uses. */
export function methodOrder(variants: Variant[]): Variant[] {
  return (["base", ...COLOURED] as Variant[]).filter((variant) => variants.includes(variant));
}

/** Colours the field `method`, which holds labels. */
export function methodColour(variants: Variant[], legend: Spec | null = {}): Spec {
  const shown = methodOrder(variants);
  const scale = { domain: shown.map(variantLabel), range: shown.map(colourOf) };
  return { field: "method", type: "nominal", title: "Method", scale, legend };
}

export function quantity(field: string, title: string | null, more: Spec = {}): Spec {
  return { field, type: "quantitative", title, ...more };
}

export function category(field: string, title: string | null, more: Spec = {}): Spec {
  return { field, type: "nominal", title, sort: null, ...more };
}

/** Dates are drawn in UTC, so that a figure is the same in every time zone. */
export function dateAxis(field = "date"): Spec {
  return {
    field,
    type: "temporal",
    title: null,
    scale: { type: "utc" },
    axis: { grid: false, tickCount: 8 },
  };
}

export function dashedRule(channel: "x" | "y", value: number): Spec {
  return {
    transform: [{ aggregate: [{ op: "count", as: "rows" }] }],
    mark: { type: "rule", strokeDash: [5, 4], color: INK, tooltip: false },
    encoding: { [channel]: { datum: value, type: "quantitative" } },
  };
}

const CONFIG = {
  font: FONT,
  background: "#ffffff",
  padding: 12,
  view: { stroke: null },
  mark: { tooltip: true },
  title: {
    anchor: "start",
    fontSize: 14,
    subtitleFontSize: 11,
    subtitleColor: "#555555",
    subtitlePadding: 5,
    offset: 12,
  },
  axis: {
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: "normal",
    gridColor: "#ececec",
    labelLimit: 260,
  },
  legend: { labelFontSize: 11, titleFontSize: 11, labelLimit: 260 },
  header: { labelFontSize: 12, labelFontWeight: "bold", labelLimit: 420, title: null },
  line: { strokeWidth: 1.8 },
  point: { filled: true, opacity: 1, size: 55 },
};

/** Completes a chart with the one theme. It keeps to what Vega-Lite 5 and 6 both draw. */
export function chart(title: string, subtitle: string | string[], body: Spec): Spec {
  const spec = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    title: { text: title, subtitle },
    description: title,
    ...body,
    config: CONFIG,
  };
  // Five digits are more than a chart can show, and keep files small and tooltips readable.
  return JSON.parse(JSON.stringify(
    spec,
    (_, value) =>
      typeof value === "number" && !Number.isInteger(value) ? +value.toPrecision(5) : value,
  ));
}
