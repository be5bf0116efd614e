// The one place that imports Polars. It is a large native module: load this file only to use it.
export { default as pl } from "npm:nodejs-polars@0.25.2";
export type { DataFrame } from "npm:nodejs-polars@0.25.2";
