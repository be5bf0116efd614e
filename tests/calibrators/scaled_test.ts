import { valuesOf } from "../../lib/walk_forward/walk.ts";
import { backtest, createCalibrator, forecast, runCalibrator } from "../../lib/core.ts";
import { mean } from "../../lib/stats/moments.ts";
import {
  answers,
  assert,
  assertAllNear,
  assertRelative,
  normals,
  sampleLosses,
  simulated,
} from "../helpers.ts";

function pinballOf(method, { losses, forecasts }) {
  const start = 1000;
  const alpha = 0.01;
  const bounds = valuesOf(
    runCalibrator(createCalibrator(method, { alpha }), { losses, forecasts, start }),
  );
  return backtest(losses.subarray(start), { bounds, alpha, finiteSample: false }).pinball;
}

Deno.test("scaled equals its description, worked in pandas and NumPy", async () => {
  const { start, alpha, days, values } = answers.scaled;
  const losses = await sampleLosses();
  const [{ quantile }] = forecast(losses, { base: "hs", alphas: [alpha], start }).levels;
  const history = { losses: losses.subarray(start), forecasts: quantile, start: 0 };
  const bounds = runCalibrator(createCalibrator("scaled", { alpha }), history);
  assertAllNear(days.map((day) => bounds[day].value), values, 1e-10);
});

Deno.test("a base that knows what past losses cannot tell helps it", () => {
  const sigmas = normals(8000, 1).map((x) => Math.exp(0.6 * x));
  const losses = normals(8000, 2).map((shock, day) => shock * sigmas[day]);
  const [knowing, flat] = [sigmas.map((sigma) => 2.33 * sigma), sigmas.map(() => 4)]
    .map((forecasts) => pinballOf("scaled", { losses, forecasts }));
  assert.ok(knowing < 0.7 * flat, `${knowing} against ${flat}`);
});

Deno.test("it rescues a flat base where an additive buffer cannot", () => {
  const { losses } = simulated(10_000, 3);
  const days = { losses, forecasts: losses.map(() => 0.02) };
  assert.ok(pinballOf("scaled", days) < 0.9 * pinballOf("twc", days));
});

Deno.test("its shortfall is near the true one for normal losses", () => {
  const { losses, sigmas } = simulated(10_000, 4);
  const start = 2000;
  const history = { losses, forecasts: sigmas.map((sigma) => 1.96 * sigma), start };
  const bounds = runCalibrator(createCalibrator("scaled", { alpha: 0.025 }), history);
  assertRelative(
    mean(bounds.map(({ shortfall }, i) => shortfall / sigmas[start + i])),
    2.338,
    0.08,
  );
});
