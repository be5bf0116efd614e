// SWC, TWC and RWC: one algorithm with fewer or more of its weights switched on.
import { InputError } from "../support/input_error.ts";
import { alphaSchema, z } from "../support/schema.ts";
import type { Bound, Day, Method, MethodName, Rule } from "./calibrator.ts";
import { SETTINGS } from "./settings.ts";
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

/** RWC's weights at TWC's level ρ, or TWC's weights at RWC's. */
export function halfOfRwc(
  half: "kernel-only" | "level-only",
  rwc: Weighting,
): Pick<Rule<unknown>, "bound" | "learn"> {
  const twc = { ...rwc, ...NO_KERNEL };
  const [weighting, levelFrom] = half === "kernel-only" ? [rwc, twc] : [twc, rwc];
  const past = new WeightedScores(rwc.window);
  return {
    bound({ forecast, regime = [] }: Day): Bound {
      past.weights.focus(regime);
      const { shortfall: _, ...bound } = past.quantile(weighting, past.weigh(levelFrom).sums.total);
      return { ...bound, value: forecast + bound.value };
    },
    learn: ({ forecast, regime }, loss) => past.push(loss - forecast, regime),
  };
}

export const WEIGHTED_METHODS: MethodName[] = ["swc", "twc", "rwc"];

const sliding = z.object({
  alpha: alphaSchema,
  window: SETTINGS.window.schema.default(756),
  correction: SETTINGS.correction.schema.optional(),
});
const timed = sliding.extend({
  decay: SETTINGS.decay.schema.default(0.002),
  negligibleWeight: SETTINGS.negligibleWeight.schema.default(0),
});
const localised = timed.extend({
  bandwidth: SETTINGS.bandwidth.schema.default(2),
  minEffectiveSize: SETTINGS.minEffectiveSize.schema.default(50),
});

export const swc: Method<Options, Learned> = {
  label: "SWC",
  tuned: ["window"],
  options: sliding,
  learned,
  rule,
};
export const twc: Method<Options, Learned> = {
  label: "TWC",
  tuned: ["window", "decay"],
  options: timed,
  learned,
  rule,
};
export const rwc: Method<Options, Learned> = {
  label: "RWC",
  tuned: ["window", "decay", "bandwidth"],
  options: localised,
  learned,
  rule,
};
