import { clamp, dot, sum } from "../stats/moments.ts";
import { z } from "../support/schema.ts";
import type { Method } from "./calibrator.ts";
import { descended, descentSchema, type Ground, tracking } from "./tracking.ts";

/** An expert lives this many days, times the largest power of 2 that divides its first day. */
const LIFETIME = 8;

/** A lead below this is rounding. Taken as a gain it could win all the weight, and the bound would depend on its units. */
const TIE = 1e-12;

const expertSchema = descentSchema.extend({
  born: z.int().min(1),
  /** Its summed advantage over the combined buffer, and what betting on that has won. */
  advantage: z.number(),
  winnings: z.number(),
});
const stateSchema = z.object({ days: z.int().min(0), experts: z.array(expertSchema) });

type Expert = z.infer<typeof expertSchema>;
type State = z.infer<typeof stateSchema>;

function stakeOf({ born, advantage, winnings }: Expert, days: number): number {
  const age = days + 1 - born;
  return age === 0 ? 0 : advantage / age * (1 + winnings);
}

function bufferOf({ days, experts }: State): number {
  if (experts.length === 0) return 0;
  const priors = experts.map(({ born }) => 1 / (born ** 2 * (1 + Math.floor(Math.log2(born)))));
  const staked = experts.map((expert, j) => priors[j] * Math.max(0, stakeOf(expert, days)));
  const weights = sum(staked) > 0 ? staked : priors;
  return dot(weights, experts.map(({ buffer }) => buffer)) / sum(weights);
}

function after(old: State, day: { score: number; ground: Ground }): State {
  const { score, ground: { alpha, size } } = day;
  const { days } = old;
  const born = days + 1;
  const alive = old.experts.filter((expert) =>
    born - expert.born <= LIFETIME * (expert.born & -expert.born)
  );
  const experts = [...alive, {
    born,
    buffer: bufferOf(old),
    squares: 0,
    advantage: 0,
    winnings: 0,
  }];
  const pinball = (buffer: number): number =>
    Math.max((1 - alpha) * (score - buffer), alpha * (buffer - score));
  const combined = pinball(bufferOf({ days, experts }));
  const largestLoss = Math.sqrt(3) * size * (1 - alpha) || 1;
  return {
    days: born,
    experts: experts.map((expert) => {
      const stake = stakeOf(expert, days);
      const lead = (combined - pinball(expert.buffer)) / largestLoss;
      const gain = Math.abs(lead) < TIE ? 0 : clamp(lead, [stake > 0 ? -1 : 0, 1]);
      const { buffer, squares } = descended(expert, day);
      return {
        born: expert.born,
        buffer,
        squares,
        advantage: expert.advantage + gain,
        winnings: expert.winnings + gain * stake,
      };
    }),
  };
}

/**
 * Strongly adaptive online conformal prediction (Bhatnagar, Wang, Xiong and Bai, 2023). A new SF-OGD
 * expert starts each day and lives a while, and coin betting weighs those that are alive.
 */
export const saocp: Method = tracking({
  label: "SAOCP",
  state: stateSchema,
  start: { days: 0, experts: [] },
  after,
  buffer: bufferOf,
});
