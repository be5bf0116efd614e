import { judgeClaims, type JudgedClaim, VERDICTS } from "../../study/audit/claims.ts";
import type { RefereeResults } from "../../study/audit/referee.ts";
import { aggregatePanel } from "../../study/findings/panel.ts";
import { publishedTable } from "../../study/findings/paper_units.ts";
import type { Results } from "../../study/stored.ts";
import { bps, percent } from "../../support/format.ts";
import { where } from "../../support/records.ts";
import { toMarkdown } from "../table.ts";
import {
  ablationSentence,
  ablationTable,
  robustnessRule,
  robustnessSentence,
  robustnessTable,
} from "./robustness.ts";

export function verdictCounts(claims: JudgedClaim[]): string {
  const counts = VERDICTS.map((verdict) => `${verdict}: ${where(claims, { verdict }).length}`);
  return `Of ${claims.length} claims, by verdict: ${counts.join("; ")}.`;
}

export function claimList(claims: JudgedClaim[]): string {
  return claims.map(({ section, claim, test, paper, tuned }, i) =>
    [
      `### ${i + 1}. ${claim} (Section ${section})\n`,
      `Check: ${test}\n`,
      `- With the inferred settings it ${paper.holds ? "passes" : "fails"}: ${paper.found}.`,
      `- With our own tuning it ${tuned.holds ? "passes" : "fails"}: ${tuned.found}.`,
    ].join("\n")
  ).join("\n\n");
}

const HS_RWC = { alpha: 0.01, base: "hs", variant: "rwc" } as const;

export function saturationFinding({ paper, beyond }: Required<Results>): string {
  const [index] = where(paper.index, HS_RWC);
  const [panel] = where(aggregatePanel(paper.panel), HS_RWC);
  const [exact] = where(beyond.rows, { ...HS_RWC, era: "test", group: "portfolios" });
  const [printed] = where(publishedTable(3), { alpha: 0.01, base: "HS", method: "RWC" });
  return `When the weights add up to no more than (1 − α)/α, the corrected level ρ is capped at 1 and
the buffer is the window's largest score. Conformal theory asks for an infinite bound there, so
Theorem 1 promises nothing on such days. The paper does not count them, and n_eff does not reveal them.
For RWC on HS at 99% they are ${percent(index.saturatedShare, 0)}% of the index's test days, and
${percent(panel.saturatedShare, 0)}% of the portfolios'.

On those days rounding matters too. The portfolios' mean bound is
${bps(exact.averageBound)} bps in exact arithmetic, ${bps(panel.averageBound)} bps if weights too
small for a floating-point sum are ignored (as preset \`paper\` does), and
${printed.values.var_bps} bps in print. The published figure seems to rest on the second reading. Both
readings agree that RWC on HS buys its stress coverage with capital.`;
}

export function disagreements({ paper }: Results): string {
  const dtaci = where(publishedTable(1), { alpha: 0.01, method: "DtACI" });
  const highest = Math.max(...dtaci.map(({ values }) => Number(values.exceedance_pct)));
  const [rwc] = where(paper.index, { ...HS_RWC, base: "garch" });
  const [twc] = where(paper.sweeps, { base: "hs", variant: "twc", swept: "decay", value: "0.01" });
  const [hs] = where(paper.index, { alpha: 0.025, base: "hs", variant: "dtaci" });
  return `These are small, and none changes the paper's conclusions.

- The text gives DtACI's 99% rates as running up to 1.89%; Table 1's highest is ${highest}%.
- The text calls DtACI well calibrated at 97.5%, but Table 1 marks a Kupiec rejection on HS. Our rate
  there is ${percent(hs.rate)}%.
- The interval given for RWC on GARCH, 0.17% to 0.80%, is far from centred on its 0.63%. Ours is
  ${percent(rwc.rateLow)}% to ${percent(rwc.rateHigh)}%, around ${percent(rwc.rate)}%.
- The result for λ = 0.01 (0.29% at 744 bps) names no method. TWC at m = 756 matches it, with
  ${percent(twc.rate)}% at ${bps(twc.averageBound)} bps.`;
}

function refereeMarkdown({ robustness, ablation }: RefereeResults): string {
  return `${robustnessSentence(robustness)}

${toMarkdown(robustnessTable(robustness), "##")}
${robustnessRule()} Every row is in [robustness.csv](robustness.csv), whose effects have the units of this table.

![The three headline claims under every specification](../figures/specifications.png)

${toMarkdown(ablationTable(ablation), "##")}
"Kernel only" has RWC's weights and TWC's level ρ, and "level only" the reverse. "Equal capital" is TWC
times a constant for each portfolio, chosen with hindsight. The placebo gives each day the regime of a random earlier day.

${ablationSentence(ablation)}

![Each variant less TWC](../figures/ablation.png)

Every base and level is in [ablation.csv](ablation.csv).
`;
}

export function claimsMarkdown(results: Required<Results>): string {
  return `# The paper's empirical claims, checked

${results.referee ? refereeMarkdown(results.referee) : ""}
## Each claim in detail

The checks take a claim at its word, at 99% unless they say otherwise, so a single exceedance can decide
one. Brackets hold 95% intervals. The index is ${results.paper.data.index}.

${claimList(judgeClaims(results))}

## Days on which ρ = 1

${saturationFinding(results)}

## Where the paper's text and tables seem to disagree

${disagreements(results)}
`;
}
