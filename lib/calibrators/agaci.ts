import { dot, sum } from "../stats/moments.ts";
import { SortedWindow } from "../stats/sorted_window.ts";
import { z } from "../support/schema.ts";
import type { Method } from "./calibrator.ts";
import { boundAtLevel, feedbackOptions, levelThatHeld, STEPS } from "./feedback.ts";

/** Keeps an expert's range of regrets above zero. */
const LEAST_RANGE = 0.001;

const expert = z.object({
  level: z.number(),
  /** Of its daily regrets: the sum of squares, the largest size, and the sum with its penalty. */
  squares: z.number().min(0),
  largest: z.number().min(0),
  penalised: z.number(),
  /** Its own learning rate. It is 0 before the first day. */
  rate: z.number().min(0),
});
const learned = z.object({
  scores: z.array(z.number()),
  experts: z.array(expert).length(STEPS.length),
});

type Expert = z.infer<typeof expert>;

function meanLevel(experts: Expert[]): number {
  const exponents = experts.map(({ rate, penalised }) => -rate * penalised);
  const top = Math.max(...exponents);
  const weights = experts.map(({ rate }, j) => (rate || 1) * Math.exp(exponents[j] - top));
  return dot(weights, experts.map(({ level }) => level)) / sum(weights);
}

/** Bernstein online aggregation (Wintenberger, 2017), after one day's regret. */
function afterRegret(old: Expert, regret: number): Expert {
  const squares = old.squares + regret ** 2;
  const largest = Math.max(old.largest, Math.abs(regret));
  const range = 2 ** (Math.ceil(Math.log2(largest + LEAST_RANGE)) + 1);
  const scaled = old.rate * regret;
  const penalised = old.penalised + (regret * (1 + scaled) + (scaled > 0.5 ? range : 0)) / 2;
  const rate = Math.min(1 / range, Math.sqrt(Math.log(STEPS.length) / squares));
  return { ...old, squares, largest, penalised, rate };
}

/**
 * Aggregated ACI (Zaffran and others, 2022), in the form with which Gibbs and Candès compare DtACI:
 * the experts' levels are combined, and not their bounds. A level at or below zero takes the largest score.
 */
export const agaci: Method<z.infer<typeof feedbackOptions>, z.infer<typeof learned>> = {
  label: "AgACI",
  feedback: true,
  onlyWhenNamed: true,
  options: feedbackOptions,
  learned,
  rule({ alpha, window }, saved) {
    const scores = new SortedWindow(window, saved?.scores);
    let experts = saved?.experts ??
      STEPS.map(() => ({ level: alpha, squares: 0, largest: 0, penalised: 0, rate: 0 }));
    return {
      bound: ({ forecast }) => boundAtLevel(forecast, { scores, level: meanLevel(experts) }),
      learn({ forecast }, loss, { issued }) {
        const score = loss - forecast;
        if (issued && scores.size > 0) {
          const beta = levelThatHeld(score, scores);
          const level = meanLevel(experts);
          const gradient = Number(level > beta) - alpha;
          experts = experts.map((old, j) => ({
            ...afterRegret(old, gradient * (old.level - level)),
            level: old.level + STEPS[j] * (alpha - Number(old.level > beta)),
          }));
        }
        scores.push(score);
      },
      save: () => ({ scores: scores.toArray(), experts }),
    };
  },
};
