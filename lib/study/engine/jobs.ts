// The pure functions that a worker can be asked to run.
import type { Forecasts } from "../../forecasters/forecaster.ts";
import { forecast, type ForecastOptions } from "../../forecasters/registry.ts";
import { evaluate, tuneOnValidation } from "../evaluation.ts";

const JOBS = {
  forecast: ({ losses, options }: { losses: Float64Array; options: ForecastOptions }): Forecasts =>
    forecast(losses, options),
  tune: tuneOnValidation,
  evaluate,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export function runJob<Name extends JobName>(name: Name, input: JobInput<Name>): JobOutput<Name> {
  return (JOBS[name] as unknown as (input: JobInput<Name>) => JobOutput<Name>)(input);
}

export type Reply = { output: unknown } | { failure: string; isInputError: boolean };
