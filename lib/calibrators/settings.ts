// The allowed range of each calibrator setting.
import { integerIn, numberIn, numberWhere, type z } from "../support/schema.ts";

export const windowSchema: z.ZodType<number> = integerIn(2, 100_000);
export const decaySchema: z.ZodType<number> = numberIn(0, 1);
export const bandwidthSchema: z.ZodType<number> = numberWhere(
  "at least 0.001 (Infinity turns the kernel off)",
  (value) => value >= 0.001,
);
export const minEffectiveSizeSchema: z.ZodType<number> = numberIn(0, 100_000);
export const stepSchema: z.ZodType<number> = numberIn(0, 1);
