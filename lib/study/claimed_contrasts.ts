// The differences between methods that the paper's claims rest on, all at 99%.
import type { BaseName } from "../forecasters/registry.ts";
import type { Case } from "./cases.ts";
import { type Contrast, contrast, type MeasureName } from "./contrast.ts";

const FEEDBACK = ["aci", "dtaci", "pid"];

/** Scope, base, measure, and the two sides: variants, or the tags of the bandwidth sweep. */
type Definition = ["index" | "panel", BaseName, MeasureName, string[], string[], "relative"?];

const DEFINITIONS = {
  indexGbdtCapital: ["index", "gbdt", "bound", ["rwc"], ["twc"], "relative"],
  indexHsCapital: ["index", "hs", "bound", ["rwc"], ["twc"], "relative"],
  indexHsStress: ["index", "hs", "stress", ["twc", "rwc"], FEEDBACK],
  indexHsStability: ["index", "hs", "regimeError", ["twc"], ["aci"]],
  indexGbdtStability: ["index", "gbdt", "regimeError", ["aci"], ["twc"]],
  panelHsStress: ["panel", "hs", "stress", ["rwc"], FEEDBACK, "relative"],
  panelHsKernel: ["panel", "hs", "stress", ["rwc"], ["twc"]],
  panelGbdtCapital: ["panel", "gbdt", "bound", ["rwc"], ["twc"], "relative"],
  panelGarchDtaci: ["panel", "garch", "error", ["dtaci"], ["aci"]],
  sweepHsStress: ["index", "hs", "stress", ["bandwidth 1"], ["bandwidth Infinity"]],
  sweepGbdtCapital: ["index", "gbdt", "bound", ["bandwidth 2"], ["bandwidth 0.5"], "relative"],
} satisfies Record<string, Definition>;

export type Contrasts = Record<keyof typeof DEFINITIONS, Contrast>;

/** `cases` are one preset's; its sweep cases carry a tag. */
export function claimedContrasts(cases: Record<"index" | "panel", Case[]>): Contrasts {
  const entries = Object.entries<Definition>(DEFINITIONS).map(([name, definition]) => {
    const [scope, base, measure, first, second, relative] = definition;
    const side = (names: string[]): Case[] =>
      cases[scope].filter((each) =>
        each.base === base && each.alpha === 0.01 && names.includes(each.tag ?? each.variant)
      );
    return [
      name,
      contrast(measure, { first: side(first), second: side(second), relative: !!relative }),
    ];
  });
  return Object.fromEntries(entries);
}
