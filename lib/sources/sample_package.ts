import { fileURLToPath } from "node:url";
// The import makes Deno fetch the package. Its own loaders read from the web, so we go by path.
import "npm:vega-datasets@3.3.1";

export const SAMPLE_PATH: string = fileURLToPath(
  new URL("../data/sp500-2000.csv", import.meta.resolve("npm:vega-datasets@3.3.1")),
);
