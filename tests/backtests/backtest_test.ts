import { bootstrapInterval } from "../../lib/backtests/bootstrap.ts";
import { confidenceSetPValues } from "../../lib/backtests/confidence_set.ts";
import { pinballLosses } from "../../lib/backtests/scoring.ts";
import { trafficLight } from "../../lib/backtests/traffic_light.ts";
import { realisedVolatility } from "../../lib/calibrators/regimes.ts";
import { backtest, compareBounds, forecast } from "../../lib/core.ts";
import { binomialPmf } from "../../lib/stats/distributions.ts";
import { exceedanceFlags } from "../../lib/stats/flags.ts";
import { mean } from "../../lib/stats/moments.ts";
import {
  answers,
  assert,
  assertAllNear,
  assertNear,
  assertNoNaN,
  assertRefused,
  assertRelative,
  fc,
  normals,
  property,
  sampleLosses,
} from "../helpers.ts";

/** A constant bound that is exceeded on the days that `isHit` picks. */
function judged(days, isHit, options = {}) {
  const losses = Array.from({ length: days }, (_, day) => isHit(day) ? 2 : 0);
  const bounds = losses.map(() => 1);
  const result = backtest(losses, { bounds, alpha: 0.01, volatility: bounds, ...options });
  assertNoNaN(result);
  return result;
}

for (const expected of answers.backtests) {
  Deno.test(`α = ${expected.alpha}: statistics equal SciPy's, statsmodels' and vartests'`, async () => {
    const { start, alpha } = expected;
    const all = await sampleLosses();
    const losses = all.subarray(start);
    const [bounds, ewma] = ["hs", "ewma"]
      .map((base) =>
        forecast(all, { base, alphas: [alpha], start }).levels[0].quantile.subarray(0, -1)
      );
    const result = backtest(losses, {
      bounds,
      alpha,
      volatility: realisedVolatility(all).subarray(start, -1),
    });
    for (const name of ["exceedances", "averageBound", "pinball"]) {
      assertRelative(result[name], expected[name]);
    }
    assertRelative(mean(ewma), expected.averageEwma);
    assertRelative(result.trafficLight.probability, expected.cumulative);
    assertAllNear(result.quintiles.rates, expected.quintiles, 1e-12);
    // arch draws other blocks, so its interval agrees only to within sampling noise.
    assertAllNear(
      bootstrapInterval([exceedanceFlags(losses, bounds)]),
      expected.bootstrapInterval,
      0.0012,
    );
    assertAllNear(result.rateInterval, expected.rateInterval, 1e-9);
    assertRelative(result.tests.duration.statistic, expected.duration, 1e-6);
    const ours = {
      ...result.tests,
      dm: compareBounds(losses, { first: bounds, second: ewma, alpha }),
    };
    for (const [name, test] of Object.entries({ ...expected.tests, dm: expected.dieboldMariano })) {
      assertRelative(ours[name].statistic, test.statistic, 1e-8, name);
      assertNear(ours[name].pValue, test.pValue, 1e-7 * test.pValue + 1e-15, name);
    }
  });
}

Deno.test("published: 57 in 1,043 days at 95% give Kupiec 0.46147, p = 0.49694", () => {
  const { statistic, pValue } = judged(1043, (day) => day < 57, { alpha: 0.05 }).tests.kupiec;
  assert.deepEqual([statistic.toFixed(5), pValue.toFixed(5)], ["0.46147", "0.49694"]);
});

Deno.test("published: in 250 days at 99%, 0–4 are green, 5–9 yellow, 10 or more red", () => {
  for (let count = 0; count <= 12; count++) {
    const { trafficLight, rollingTrafficLight } = judged(250, (day) => day < count, {
      finiteSample: false,
    });
    assert.equal(trafficLight.zone, count < 5 ? "green" : count < 10 ? "yellow" : "red");
    assert.deepEqual(rollingTrafficLight.latest, trafficLight);
  }
});

Deno.test("the rolling traffic light finds the worst and the latest 250 days", () => {
  const { worst, latest, shares } =
    judged(1249, (day) => day >= 500 && day < 510).rollingTrafficLight;
  assert.deepEqual([worst.exceedances, latest.exceedances], [10, 0]);
  assert.deepEqual(shares, { green: 0.749, yellow: 0.01, red: 0.241 });
});

Deno.test("no exceedance: Kupiec is −2n·ln(1 − α), and the waits are not defined", () => {
  const { tests, rateInterval } = judged(500, () => false);
  assertRelative(tests.kupiec.statistic, -1000 * Math.log(0.99));
  assertAllNear(rateInterval, [0, 1 - 0.025 ** (1 / 500)], 1e-12);
  for (const name of ["independence", "firstFailure", "betweenFailures"]) {
    assert.equal(tests[name].pValue, null);
    assert.match(tests[name].notDefined, /exceedance/);
  }
  assert.equal(tests.dynamicQuantile.degrees, 1);
  assertRelative(tests.dynamicQuantile.statistic, 496 * 0.01 / 0.99);
});

Deno.test("only exceedances: Kupiec is −2n·ln α, and the light is red", () => {
  const { tests, trafficLight } = judged(500, () => true);
  assertRelative(tests.kupiec.statistic, -1000 * Math.log(0.01));
  assert.deepEqual([trafficLight.zone, tests.independence.pValue], ["red", null]);
});

Deno.test("100,000 days with none adjacent and a constant bound", () => {
  const { tests, rate, quintiles } = judged(100_000, (day) => day % 100 === 50);
  assert.deepEqual([rate, tests.dynamicQuantile.degrees], [0.01, 5]);
  assertNear(tests.kupiec.pValue, 1, 1e-5);
  // With no repeat where n·α² = 10 are due, the ratio is close to 2 × 10.
  assertNear(tests.independence.statistic, 20.2, 0.1);
  assert.deepEqual(quintiles.rates, [0.01, null, null, null, null]);
});

Deno.test("any short record gives p-values in [0, 1] or a reason", () => {
  property([fc.array(fc.boolean(), { minLength: 1, maxLength: 30 })], (hits) => {
    for (const test of Object.values(judged(hits.length, (day) => hits[day]).tests)) {
      for (const p of [test.pValue, test.finiteSamplePValue ?? 0]) {
        assert.ok(p === null ? test.notDefined : p >= 0 && p <= 1);
      }
    }
  });
});

Deno.test("the exact p-value of a high count is the binomial tail", () => {
  // Basel's table: 98.63% of correct models have at most 6 exceedances in 250 days.
  assertNear(judged(250, (day) => day < 7).tests.binomial.finiteSamplePValue, 1 - 0.9863, 1e-4);
});

Deno.test("finite-sample p-values hold their size, and catch a cluster", () => {
  const bounds = normals(300, 0).map((x) => 1.96 + x / 1000);
  const rejections = Array.from({ length: 60 }, (_, seed) => {
    const { tests } = backtest(normals(300, seed + 1), { bounds, alpha: 0.025 });
    return Object.values(tests).map(({ finiteSamplePValue }) => Number(finiteSamplePValue < 0.05));
  });
  assertNear(mean(rejections.flat()), 0.04, 0.04);
  const { tests } = judged(500, (day) => day >= 100 && day < 105);
  assert.ok(
    tests.dynamicQuantile.finiteSamplePValue < 0.01 && tests.kupiec.finiteSamplePValue > 0.9,
  );
});

Deno.test("equal bounds cannot be compared, and arrays must line up", async () => {
  const losses = normals(50, 1);
  const bounds = losses.map(() => 2);
  assert.equal(compareBounds(losses, { first: bounds, second: bounds, alpha: 0.01 }).pValue, null);
  await assertRefused(
    () => backtest(losses, { bounds: [1], alpha: 0.01 }),
    /50 losses and 1 values/,
  );
  await assertRefused(() => backtest([], { bounds: [], alpha: 0.01 }), /at least one day/);
});

Deno.test("published: Basel's add-ons are about 0.40, 0.50, 0.65, 0.75 and 0.85 for 5 to 9", () => {
  const increases = [4, 5, 6, 7, 8, 9, 10].map((count) =>
    trafficLight(count, { days: 250, alpha: 0.01 }).increase
  );
  // The committee rounded its figures to steps of 0.05, and not always to the nearest.
  assertAllNear(increases, [0, 0.4, 0.5, 0.65, 0.75, 0.85, 1], 0.035);
});

Deno.test("the rate's interval covers the truth at least 95% of the time", () => {
  for (const days of [250, 1000]) {
    let covered = 0;
    for (let count = 0; count < 40; count++) {
      const [low, high] = judged(days, (day) => day < count, { finiteSample: false }).rateInterval;
      if (low <= 0.01 && high >= 0.01) {
        covered += binomialPmf(count, { trials: days, chance: 0.01 });
      }
    }
    assert.ok(covered >= 0.95, `${covered}`);
  }
});

Deno.test("the model confidence set's p-values are arch's, within sampling noise", async () => {
  const { start, alpha, factors, pValues } = answers.confidenceSet;
  const all = await sampleLosses();
  const [ewma, hs] = ["ewma", "hs"].map((base) =>
    forecast(all, { base, alphas: [alpha], start }).levels[0].quantile
  );
  const models = [...factors.map((factor) => ewma.map((bound) => factor * bound)), hs];
  const ours = confidenceSetPValues(
    models.map((bounds) => pinballLosses(all.subarray(start), { bounds, alpha })),
  );
  assertAllNear(ours, pValues, 0.04);
  assert.ok(ours.some((p) => p < 0.1) && ours.filter((p) => p > 0.1).length > 1);
});

Deno.test("a model's p-value in the confidence set is never below that of one that left before it", () => {
  const around = (centre, seed) => {
    const noise = normals(900, seed);
    const middle = mean(noise);
    return noise.map((value) => centre + value - middle);
  };
  // The second leaves first, among three pairs. The third's own test, of one pair, would give less.
  const [best, second, third] = confidenceSetPValues([
    new Float64Array(900),
    around(0.062, 2),
    around(0.055, 1).map((value) => 5 * value),
  ]);
  const [, alone] = confidenceSetPValues([new Float64Array(900), around(0.055, 1)]);
  assert.deepEqual([best, third], [1, second]);
  assert.ok(alone < second, `${alone} against ${second}`);
});
