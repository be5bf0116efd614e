// What is particular to `blended`. The tests of every method are in registry_test.ts.

import { calibrate } from "../../lib/analysis/entry.ts";
import { pinballLosses } from "../../lib/backtests/scoring.ts";
import { BLEND, blendedWith } from "../../lib/calibrators/blended.ts";
import { createCalibrator } from "../../lib/calibrators/registry.ts";
import { runCalibrator, valuesOf } from "../../lib/walk_forward/walk.ts";
import { mean } from "../../lib/stats/moments.ts";
import {
  assert,
  assertAllNear,
  assertRelative,
  csv,
  fileOf,
  normals,
  priceRows,
  simulated,
  testBesideFrench,
} from "../helpers.ts";

/** Days of twenty steps each, so that a day's range says more about its size than its close does. */
function withRanges(days, seed) {
  const { sigmas } = simulated(days, seed);
  const steps = normals(20 * days, seed + 1);
  const losses = new Float64Array(days);
  const ranges = Array.from(sigmas, (sigma, day) => {
    let move = 0;
    const path = [
      0,
      ...steps.subarray(20 * day, 20 * day + 20).map((step) =>
        move += sigma * step / Math.sqrt(20)
      ),
    ];
    losses[day] = -path.at(-1);
    return { high: Math.max(...path), low: Math.min(...path) };
  });
  return { losses, ranges, forecasts: losses.map(() => 0.02), start: 300 };
}

const boundsOn = (history, options) =>
  valuesOf(runCalibrator(createCalibrator("blended", { alpha: 0.05, ...options }), history));

Deno.test("highs and lows lower its pinball loss", () => {
  const history = withRanges(8000, 1);
  const [with_, without] = [history, { ...history, ranges: undefined }]
    .map((each) =>
      mean(pinballLosses(history.losses.subarray(300), { bounds: boundsOn(each), alpha: 0.05 }))
    );
  assert.ok(with_ < 0.995 * without, `${with_} against ${without}`);
});

Deno.test("a range is seen only after its day, and scales with the units", () => {
  const history = withRanges(500, 2);
  const times = (factor, from) =>
    history.ranges.map((range, day) =>
      day < from ? range : { high: factor * range.high, low: factor * range.low }
    );
  const bounds = boundsOn(history);
  const other = boundsOn({ ...history, ranges: times(3, 400) });
  assert.deepEqual(other.slice(0, 101), bounds.slice(0, 101));
  assert.notEqual(other[101], bounds[101]);
  const scaled = (values) => values.map((value) => 64 * value);
  const inOtherUnits = {
    losses: scaled(history.losses),
    forecasts: scaled(history.forecasts),
    ranges: times(64, 0),
    start: 300,
  };
  assertAllNear(boundsOn(inOtherUnits), scaled(bounds), 1e-12);
});

Deno.test("a range that is flat, or does not hold the close, counts as none", () => {
  const { ranges: _, ...history } = withRanges(400, 3);
  const useless = [
    () => null,
    (loss) => ({ high: -loss, low: -loss }),
    (loss) => ({ high: 0.3 - loss, low: 0.1 - loss }),
  ];
  for (const make of useless) {
    assert.deepEqual(
      boundsOn({ ...history, ranges: Array.from(history.losses, make) }),
      boundsOn(history),
    );
  }
});

Deno.test("60 days after a bad tick, its bound on HS is within 25% of the clean one", async () => {
  const rows = priceRows(1261);
  const [clean, spoiled] = await Promise.all(
    [rows, rows.with(1200, [rows[1200][0], 100 * rows[1200][1]])].map((each) =>
      calibrate(fileOf(csv("Date,Close", each)), { base: "hs", method: "blended" })
    ),
  );
  assertRelative(spoiled.series[0].next.var, clean.series[0].next.var, 0.25);
});

Deno.test("a score over several days is learned only when its last day has passed", () => {
  const calibrator = createCalibrator("blended", { alpha: 0.05, days: 10 });
  const scores = () => calibrator.state().learned.scores;
  const { losses } = simulated(200, 4);
  for (const loss of losses) calibrator.prime({ forecast: 0.02 }, loss);
  const { open } = calibrator.state().learned;
  assert.deepEqual(open.map(([, loss]) => loss), [...losses.subarray(-9)]);
  const before = scores().length;
  calibrator.prime({ forecast: 0.02 }, 0.1);
  const growth = [...losses.subarray(-9), 0.1].reduce((product, loss) => product * (1 - loss), 1);
  assertAllNear(scores().slice(before), [(1 - growth) / open[0][0]], 1e-12);
});

testBesideFrench("cases", "the same holds for bad-tick.csv", async (folder) => {
  const tick = "2021-04-20";
  const [spoiled, clean] = await Promise.all([[], [tick]].map(async (skip) => {
    const { series: [{ dates, models }] } = await calibrate(`${folder}/bad-tick.csv`, {
      base: "hs",
      method: "blended",
      skip,
    });
    return models[1].bounds[dates.findIndex((date) => date > tick) + 59];
  }));
  assertRelative(spoiled, clean, 0.25);
});

Deno.test("its ES moves with its VaR when the base pulls that", () => {
  const { losses } = simulated(600, 4);
  const issued = (ownShare) => {
    const method = blendedWith({ ...BLEND, ownShare });
    const rule = method.rule(method.options.parse({ alpha: 0.025 }));
    for (const loss of losses) rule.learn({ forecast: 0.02 }, loss, {});
    return rule.bound({ forecast: 0.04 });
  };
  const [pulled, alone] = [BLEND.ownShare, 0].map(issued);
  assert.ok(pulled.value > 1.05 * alone.value);
  assertRelative(pulled.shortfall - pulled.value, alone.shortfall - alone.value);
});
