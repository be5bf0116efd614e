// SWC, TWC and RWC: one algorithm with fewer or more of its weights switched on.
import { InputError } from "../support/input_error.ts";
import { alphaSchema, numberIn, z } from "../support/schema.ts";
import type { Bound, Day, Method, Rule } from "./calibrator.ts";
import { bandwidthSchema, decaySchema, minEffectiveSizeSchema, windowSchema } from "./settings.ts";
import { NO_KERNEL, WeightedScores, type Weighting } from "./weighted_scores.ts";

const learned = z.object({ scores: z.array(z.number()), regimes: z.array(z.array(z.number())) })
  .refine(({ scores, regimes }) => scores.length === regimes.length, "one regime for each score");

type Learned = z.infer<typeof learned>;
type Options = Pick<Weighting, "alpha" | "window"> & Partial<Weighting>;

export function weightingOf(options: Options): Weighting {
  return { decay: 0, ...NO_KERNEL, ...options };
}

function rule(options: Options, saved?: Learned): Rule<Learned> {
  const weighting = weightingOf(options);
  const past = new WeightedScores(weighting.window);
  saved?.scores.forEach((score, i) => past.push(score, saved.regimes[i]));
  const regimeOf = ({ regime }: Day): readonly number[] => {
    if (weighting.bandwidth === Infinity) return [];
    if (regime?.length) return regime;
    throw new InputError("RWC needs each day's regime features. Pass them as `regime`.");
  };
  return {
    bound(day: Day): Bound {
      if (weighting.bandwidth < Infinity) past.weights.focus(regimeOf(day));
      const bound = past.quantile(weighting);
      bound.value += day.forecast;
      bound.shortfall += day.forecast;
      return bound;
    },
    learn: (day, loss) => past.push(loss - day.forecast, regimeOf(day)),
    save: () => ({ scores: past.scores.toArray(), regimes: past.weights.regimes() }),
  };
}

const sliding = z.object({ alpha: alphaSchema, window: windowSchema.default(756) });
const timed = sliding.extend({
  decay: decaySchema.default(0.002),
  negligibleWeight: numberIn(0, 1e-6).default(0),
});
const localised = timed.extend({
  bandwidth: bandwidthSchema.default(2),
  minEffectiveSize: minEffectiveSizeSchema.default(50),
});

export const swc: Method<Options, Learned> = { label: "SWC", options: sliding, learned, rule };
export const twc: Method<Options, Learned> = { label: "TWC", options: timed, learned, rule };
export const rwc: Method<Options, Learned> = { label: "RWC", options: localised, learned, rule };
