// Gives any rule a long-run guarantee: its bound is multiplied by exp(slow + fast), and both learn from its misses.
import { combinedLoss, type Horizon } from "../stats/horizon.ts";
import { clamp } from "../stats/moments.ts";
import { z } from "../support/schema.ts";
import type { Bound, Day, Rule } from "./calibrator.ts";

/** The constants at 99% over one day. They were chosen on twelve markets; see docs/guard.md. */
export const GUARD = {
  slowStep: 0.005,
  fastStep: 0.07,
  /** The share of itself that the fast part keeps from day to day. */
  fastKept: 0.99,
  /** The same two for the tail: the part of the ES that lies beyond the VaR. */
  tailStep: 0.12,
  tailKept: 0.998,
  /** No loss counts as more than this many tails beyond the VaR. */
  largestExcess: 5,
};

/** Keeps the factor finite. No market comes near it. */
const LARGEST_EXPONENT = 200;

export const guardLearned = z.object({
  inner: z.unknown(),
  slow: z.number(),
  fast: z.number(),
  tail: z.number(),
  /** How many days it has learned from, and how many of them were exceedances. */
  days: z.int().min(0),
  exceedances: z.int().min(0),
  /** For each day whose loss is still being summed: its VaR and ES as issued, and its own loss. */
  open: z.array(z.tuple([z.number(), z.number(), z.number()])),
});

type Learned = z.infer<typeof guardLearned>;

/** What the steps are multiplied by. Exceedances are more frequent at lower levels, and come in runs over several days. */
export function stepScale(alpha: number, days: number): number {
  return (0.01 / alpha) ** 0.25 / Math.sqrt(days);
}

function factorOf(exponent: number): number {
  return Math.exp(clamp(exponent, [-LARGEST_EXPONENT, LARGEST_EXPONENT]));
}

/**
 * The inner rule runs as it would alone. A bound at or below zero cannot be raised by a factor, so it
 * is issued as it is, and the guard learns nothing from that day.
 */
export function guarded(
  inner: Omit<Rule<unknown>, "save"> & Partial<Rule<unknown>>,
  { alpha, horizon = { days: 1, compounded: true }, saved }: {
    alpha: number;
    horizon?: Horizon;
    saved?: Learned;
  },
): Rule<Learned> {
  const scale = stepScale(alpha, horizon.days);
  const open = [...saved?.open ?? []];
  let { slow = 0, fast = 0, tail = 0, days = 0, exceedances = 0 } = saved ?? {};
  let unguarded: Bound | undefined;

  const learnFrom = (loss: number, [value, shortfall]: number[]): void => {
    const exceeded = Number(loss > value);
    slow += scale * GUARD.slowStep * (exceeded - alpha);
    fast = GUARD.fastKept * fast + scale * GUARD.fastStep * (exceeded - alpha);
    tail *= GUARD.tailKept;
    if (exceeded && shortfall > value) {
      const excess = Math.min((loss - value) / (shortfall - value), GUARD.largestExcess);
      tail = Math.max(0, tail + scale * GUARD.tailStep * (excess - 1));
    }
    days++;
    exceedances += exceeded;
  };

  return {
    bound(day: Day): Bound {
      const bound = unguarded = inner.bound(day);
      if (!(bound.value > 0)) return bound;
      const factor = factorOf(slow + fast);
      const value = factor * bound.value;
      if (bound.shortfall === undefined) return { ...bound, value };
      return {
        ...bound,
        value,
        shortfall: value + factor * factorOf(tail) * (bound.shortfall - bound.value),
      };
    },
    learn(day, loss, { issued, range }) {
      inner.learn(day, loss, { issued: issued && unguarded, range });
      open.push([issued?.value ?? 0, issued?.shortfall ?? 0, loss]);
      if (open.length < horizon.days) return;
      const total = combinedLoss(open.map(([, , each]) => each), horizon);
      const oldest = open.shift()!;
      if (oldest[0] > 0) learnFrom(total, oldest);
    },
    save: () => ({ inner: inner.save?.(), slow, fast, tail, days, exceedances, open }),
  };
}
