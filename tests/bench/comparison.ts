// Ours against the peers: medians of interleaved runs, and how far the results agree.
import { tell } from "../../lib/cli/terminal.ts";
import { mean } from "../../lib/stats/moments.ts";
import { quantile } from "../../lib/stats/quantile.ts";
import type { Split } from "../../lib/walk_forward/split.ts";
import { casesOf, forecastsOf, lastRefits, studyOf } from "./plans.ts";
import { ourSide, type Outcome, peerSide } from "./sides.ts";

/** Short cases are noisier, and can afford more rounds. */
const ROUNDS: Record<string, number> = { study: 3, gbdt: 5, garch: 3, rwc: 11 };

function gaps(ours: ArrayLike<number>, theirs: ArrayLike<number>): number[] {
  if (ours.length !== theirs.length) throw new Error("The two sides did different work.");
  return Array.from(ours, (value, i) => Math.abs(value / theirs[i] - 1));
}

function agreement(ours: Outcome, peer: Outcome): string {
  const compared = (of: (outcome: Outcome) => number[], what: string): string => {
    const all = gaps(of(ours), of(peer));
    const [middle, most] = [0.5, 1].map((p) => (100 * quantile(all, p)).toFixed(3));
    return `${all.length} ${what} differ by ${middle}% (median), ${most}% (most)`;
  };
  if (ours.evaluations.length) {
    return compared(
      (side) => side.evaluations.flat().map((row) => row.averageBound),
      "mean bounds",
    );
  }
  if (ours.tunings.length) {
    const sorted = (side: Outcome) =>
      side.tunings.flatMap((grid) => grid.map((row) => row.averageBound).sort((a, b) => a - b));
    return compared(sorted, "mean bounds");
  }
  return compared((side) => side.forecasts.map(mean), "mean forecasts");
}

export async function compare(splits: Split[], { cores, only }: { cores: number; only: string[] }) {
  await using peer = peerSide(cores);
  await using ours = ourSide(cores);
  // Start-up, imports and first compilation happen here, on both sides.
  for (const side of [peer, ours]) {
    await side.run(forecastsOf(lastRefits(splits, 2), ["gbdt", "garch"]));
    await side.run(studyOf(splits, ["hs"]));
  }
  const cases = [];
  for (const [name, plan] of Object.entries(casesOf(splits))) {
    if (only.length && !only.includes(name)) continue;
    const rounds: Outcome[][] = [];
    for (let round = 1; round <= ROUNDS[name]; round++) {
      const pair = [await ours.run(plan), await peer.run(plan)];
      const times = pair.map(({ seconds }) => `${seconds.toPrecision(3)} s`).join(" against ");
      tell(`${name}, round ${round} of ${ROUNDS[name]}: ${times}`);
      rounds.push(pair);
    }
    const [ours_s, peer_s] = [0, 1].map((side) =>
      quantile(rounds.map((pair) => pair[side].seconds), 0.5)
    );
    cases.push({
      name,
      ours_s,
      peer_s,
      ratio: peer_s / ours_s,
      agreement: agreement(rounds[0][0], rounds[0][1]),
    });
  }
  return cases;
}
