import { sum } from "../../stats/moments.ts";
import { type Variant, variantLabel } from "../../walk_forward/methods.ts";
import { distinct } from "../../support/records.ts";

/** A Vega-Lite specification, or a part of one. */
export type Spec = { [property: string]: unknown };

export const FONT = "DejaVu Sans, Verdana, sans-serif";
export const INK = "#222222";
export const MUTED = "#8a8a8a";

export const ALARM = "#c1121f";
export const QUINTILE_LABELS = ["Q1 (calm)", "Q2", "Q3", "Q4", "Q5 (stress)"];
/** A diagonal cross, as a path. */
export const CROSS = "M-1,-.6L-.6,-1L0,-.4L.6,-1L1,-.6L.4,0L1,.6L.6,1L0,.4L-.6,1L-1,.6L-.4,0Z";

/** Okabe and Ito's colours, which stay apart under colour blindness, then some of Paul Tol's. */
const METHOD_COLOURS: Record<string, string> = {
  "base": MUTED,
  "swc": "#56b4e9",
  "aci": "#e69f00",
  "dtaci": "#cc79a7",
  "pid": "#009e73",
  "twc": "#0072b2",
  "rwc": "#d55e00",
  "scaled": "#000000",
  "blended": "#117733",
  "sfogd": "#661100",
  "saocp": "#aa4499",
  "agaci": "#6699cc",
  "rwc-hmm": "#882255",
  "kernel-only": "#44aa99",
  "level-only": "#332288",
  "placebo": "#999933",
};
/** Any other method gets one of these, by the letters of its name. */
export const SPARE_COLOURS = [
  "#7b3294",
  "#8c510a",
  "#e7298a",
  "#17becf",
  "#6b8e23",
  "#5e4fa2",
  "#b8860b",
];
const SUBTITLE_LETTERS = 118;

/** For two things that are not methods. */
export const PAIR = ["#332288", "#b8860b"];

/** A method's colour depends on its name alone. */
export function colourOf(variant: string): string {
  if (Object.hasOwn(METHOD_COLOURS, variant)) return METHOD_COLOURS[variant];
  const letters = sum(Array.from(variant, (letter) => letter.codePointAt(0)!));
  return SPARE_COLOURS[letters % SPARE_COLOURS.length];
}

/** The distinct variants in the order that every legend and axis uses. Plug-ins come last. */
export function methodOrder(variants: Variant[]): Variant[] {
  return distinct([...Object.keys(METHOD_COLOURS), ...variants]).filter((variant) =>
    variants.includes(variant)
  );
}

/** A chart does not wrap its titles. */
export function wrapped(text: string, letters: number = SUBTITLE_LETTERS): string[] {
  return text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S+`, "g")) ?? [];
}

/** Colours the field `method`, which holds labels. */
export function methodColour(variants: Variant[], legend: Spec | null = {}): Spec {
  const shown = methodOrder(variants);
  const scale = { domain: shown.map(variantLabel), range: shown.map(colourOf) };
  return { field: "method", type: "nominal", title: "Method", scale, legend };
}

export function quantity(field: string, title: string | string[] | null, more: Spec = {}): Spec {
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

const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";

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
  // As a style, the width yields to a chart's encoding. Under `line` it would override that.
  style: { line: { strokeWidth: 1.8 } },
  point: { filled: true, opacity: 1, size: 55 },
};

/** Completes a chart with the one theme. It keeps to what Vega-Lite 5 and 6 both draw. */
export function chart(title: string, subtitle: string | string[], body: Spec): Spec {
  const spec = {
    $schema: SCHEMA,
    title: { text: title, subtitle: [subtitle].flat().flatMap((line) => wrapped(line)) },
    description: title,
    ...body,
    config: CONFIG,
  };
  return JSON.parse(JSON.stringify(spec, (_, value) => {
    // Vega looks texts up in plain objects, where it would find these names without their being there.
    if (typeof value === "string" && value in Object.prototype) return `${value}\u00a0`;
    // Five digits are more than a chart can show, and keep files small and tooltips readable.
    return typeof value === "number" && !Number.isInteger(value) ? +value.toPrecision(5) : value;
  }));
}

/** A reader's own spec, with the `$schema` and the theme if it has none. */
export function themed(spec: Spec): Spec {
  if ("$schema" in spec) return spec;
  return { $schema: SCHEMA, ...spec, config: { ...CONFIG, ...spec.config as Spec } };
}
