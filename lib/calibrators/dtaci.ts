import { dot, sum } from "../stats/moments.ts";
import { SortedWindow } from "../stats/sorted_window.ts";
import { numberIn, z } from "../support/schema.ts";
import type { Method } from "./calibrator.ts";
import { boundAtLevel, feedbackOptions, levelKeeper, levelThatHeld, STEPS } from "./feedback.ts";
import { SETTINGS } from "./settings.ts";

const MIXING = 0.001;
/** Gibbs and Candès's code adapts over stretches of this many days. */
const STRETCH_DAYS = 500;

/** The learning rate by their formula. It is their default of 2.72 at α = 10%, and 24.7 at 1%. */
export function learningRateFor(alpha: number): number {
  const spread = Math.log(2 * STEPS.length * STRETCH_DAYS) + 1;
  return Math.sqrt(3 / STRETCH_DAYS * spread) / (alpha * (1 - alpha));
}

const options = feedbackOptions.extend({
  learningRate: SETTINGS.learningRate.schema.default(2.72),
});

const perExpert = z.array(numberIn(0, 1)).length(STEPS.length);
const learned = z.object({ scores: z.array(z.number()), levels: perExpert, weights: perExpert });

/** Dynamically tuned ACI (Gibbs and Candès, 2024): eight ACI experts, weighted by pinball loss. */
export const dtaci: Method<z.infer<typeof options>, z.infer<typeof learned>> = {
  label: "DtACI",
  feedback: true,
  options,
  learned,
  rule({ alpha, window, learningRate }, saved) {
    const scores = new SortedWindow(window, saved?.scores);
    const keep = levelKeeper(alpha, 0.001);
    let levels = saved?.levels ?? STEPS.map(() => alpha);
    let weights = saved?.weights ?? STEPS.map(() => 1 / STEPS.length);
    return {
      bound: ({ forecast }) => boundAtLevel(forecast, { scores, level: dot(weights, levels) }),
      learn({ forecast }, loss, { issued }) {
        const score = loss - forecast;
        if (issued && scores.size > 0) {
          const beta = levelThatHeld(score, scores);
          const updated = levels.map((level, j) => {
            const pinball = alpha * (beta - level) - Math.min(0, beta - level);
            return weights[j] * Math.exp(-learningRate * pinball);
          });
          const total = sum(updated);
          weights = updated.map((weight) => (1 - MIXING) * weight / total + MIXING / STEPS.length);
          levels = levels.map((level, j) =>
            keep(level + STEPS[j] * (alpha - Number(level > beta)))
          );
        }
        scores.push(score);
      },
      save: () => ({ scores: scores.toArray(), levels, weights }),
    };
  },
};
