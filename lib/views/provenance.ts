import type { Provenance } from "../study/data.ts";
import type { PresetResults } from "../study/results.ts";

const SHORT_NAMES: Record<Provenance["kind"], string> = {
  french: "French's US market (stand-in for CRSP)",
  crsp: "CRSP value-weighted index",
  sample: "Bundled S&P 500 sample (not the paper's data)",
};

export const PORTFOLIOS = "Sixteen portfolios of the French Data Library";

export function indexName({ kind }: Provenance): string {
  return SHORT_NAMES[kind];
}

/** One line that says which data, days and settings an output rests on. */
export function caption(
  { data, periods, preset }: PresetResults,
  subject = indexName(data),
): string {
  return `${subject}, ${periods.test} to ${periods.end}, preset ${preset}`;
}
