import type { Anatomy } from "../walk_forward/anatomy.ts";
import { bps, fixed } from "../support/format.ts";

/** One morning's weights in a line. */
export function readout(day: Anatomy): string {
  return [
    `W = ${fixed(day.totalWeight, 0)}`,
    `ρ = ${fixed(day.level, 4)}`,
    `n_eff = ${fixed(day.effectiveSize, 0)}`,
    `τ = ${fixed(day.memory, 0)} days`,
    `buffer = ${bps(day.buffer)} bps`,
    ...day.fallback ? ["kernel dropped"] : [],
  ].join(" · ");
}
