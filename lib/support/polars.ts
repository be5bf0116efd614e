// The one place that imports Polars. It is a large native module: load this file only to use it.
// Later versions ask for Node 22, and under Node 20 npm then leaves out their native part.
export { default as pl } from "npm:nodejs-polars@0.24.1";
export type { DataFrame } from "npm:nodejs-polars@0.24.1";
