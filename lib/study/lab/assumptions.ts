import {
  bandwidthSchema,
  decaySchema,
  minEffectiveSizeSchema,
  windowSchema,
} from "../../calibrators/settings.ts";
import { BASE_NAMES, modelSchema } from "../../forecasters/registry.ts";
import { dateSchema } from "../../sources/series.ts";
import { integerIn, levelSchema, numberIn, oneOf, z } from "../../support/schema.ts";
import { PRESET_NAMES } from "../presets.ts";

const calibration = z.strictObject({
  level: levelSchema,
  window: windowSchema,
  decay: decaySchema,
  bandwidth: bandwidthSchema,
  minEffectiveSize: minEffectiveSizeSchema,
});

export const labSchema = calibration.extend({
  series: z.string(),
  base: oneOf(BASE_NAMES),
  periods: z.strictObject({
    start: dateSchema,
    validation: dateSchema,
    test: dateSchema,
    end: dateSchema,
  })
    .partial().default({}),
  model: modelSchema.default({}),
  preset: oneOf(PRESET_NAMES).default("paper"),
});

export const theorySchema = calibration.extend({
  window: integerIn(20, 3000),
  seed: integerIn(0, 2 ** 31 - 1),
  sensitivity: numberIn(0, 2),
  drift: numberIn(-0.01, 0.01),
  draws: integerIn(10, 100_000),
});

export type Assumptions = z.infer<typeof labSchema>;
export type TheoryAssumptions = z.infer<typeof theorySchema>;
