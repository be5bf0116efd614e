// Is a claim reproduced? That is asked under the paper's own specification alone.
import type { Contrast } from "../findings/contrast.ts";
import type { StudyResults } from "../results.ts";
import { CLAIMED } from "./claimed_contrasts.ts";
import { type Claim, Evidence } from "./evidence.ts";

export interface Reproduction {
  reproduced: "yes" | "no" | "untestable";
  /** On what ground, in a few words. */
  because: string;
}

/** What of ours, if anything, stands in for something of the paper's in this claim. */
export function standInsOf({ effect: { of } }: Pick<Claim, "effect">): string[] {
  const { scope, base } = typeof of === "string" ? CLAIMED[of] : of;
  return [
    ...scope === "index" ? ["stand-in index"] : [],
    ...(base ?? "gbdt") === "gbdt" ? ["guessed booster"] : [],
  ];
}

/** `paper` are the results of the preset `paper`, and `effect` the claim's effect in them. */
export function reproductionOf(
  claim: Claim,
  { paper, effect: { interval } }: { paper: StudyResults; effect: Contrast },
): Reproduction {
  const evidence = new Evidence(paper);
  const { published = NaN } = claim;
  const grounds: [boolean, string][] = [
    [
      !!interval && published >= interval[0] && published <= interval[1],
      "the published figure is inside our interval",
    ],
    [claim.check(evidence).holds, "the literal check passes"],
    [!!claim.withinTolerance?.(evidence), "our counts are within the tolerance"],
  ];
  const ground = grounds.find(([applies]) => applies);
  if (ground) return { reproduced: "yes", because: ground[1] };
  if (claim.contradictedInPrint) {
    return { reproduced: "no", because: "it misses in the paper's own Table 1 too" };
  }
  const standIns = standInsOf(claim);
  return standIns.length > 0
    ? {
      reproduced: "untestable",
      because: `the ${standIns.join(" or the ")} could explain the miss`,
    }
    : { reproduced: "no", because: "it misses on the paper's own data" };
}
