import { GUARD, guarded, stepScale } from "../../lib/calibrators/guard.ts";
import { createCalibrator, restoreCalibrator, runCalibrator } from "../../lib/core.ts";
import { seededRandom } from "../../lib/stats/random.ts";
import { dailyOf } from "../../lib/study/results.ts";
import { runStudy } from "../../lib/study/run.ts";
import { valuesOf } from "../../lib/walk_forward/walk.ts";
import {
  assert,
  assertAllNear,
  assertNear,
  assertRelative,
  fc,
  property,
  seeds,
  simulated,
  withOtherFuture,
} from "../helpers.ts";

const flat = (value, shortfall) => ({ bound: () => ({ value, shortfall }), learn() {} });

/** Each sees the guarded bound before it picks a loss, from `least` to `most` times the unguarded one. */
const ADVERSARIES = [
  (bound) => bound * 1.0001,
  (bound, day) => day % 1500 < 200 ? bound * 1.5 : 0,
  (bound, _, random) => random() < 0.3 ? bound * 2 : bound / 2,
  () => 0,
];

Deno.test("on hostile losses the rate is α + slow / (step · days), and slow stays within its limits", () => {
  const [least, most, days] = [0.5, 4, 30_000];
  property(
    [seeds, fc.constantFrom(0.01, 0.05, 0.2), fc.constantFrom(...ADVERSARIES)],
    (seed, alpha, pick) => {
      const random = seededRandom(seed);
      const rule = guarded(flat(1), { alpha });
      let exceeded = 0;
      for (let day = 0; day < days; day++) {
        const issued = rule.bound({});
        const loss = Math.min(most, Math.max(least, pick(issued.value, day, random)));
        exceeded += Number(loss > issued.value);
        rule.learn({}, loss, { issued });
      }
      const scale = stepScale(alpha, 1);
      const step = scale * GUARD.slowStep;
      const { slow } = rule.save();
      assertNear(exceeded / days - alpha, slow / (step * days), 1e-10);
      const reach = scale * GUARD.fastStep / (1 - GUARD.fastKept);
      assert.ok(
        slow <= Math.log(most) + alpha * reach + step &&
          slow >= Math.log(least) - (1 - alpha) * reach - step,
      );
      assert.ok(exceeded / days - alpha <= (Math.log(most) + alpha * reach + step) / (step * days));
    },
    16,
  );
});

Deno.test("the factor follows the stated recursion, and the inner method runs as it would alone", () => {
  const { losses } = simulated(1500, 3);
  const history = { losses, forecasts: losses.map(() => 0.015), start: 300 };
  const [alone, withGuard] = [false, true].map((guard) =>
    valuesOf(runCalibrator(createCalibrator("aci", { alpha: 0.01, guard }), history))
  );
  let [slow, fast] = [0, 0];
  alone.forEach((bound, day) => {
    assertRelative(withGuard[day], bound * Math.exp(slow + fast));
    const gap = Number(losses[300 + day] > withGuard[day]) - 0.01;
    [slow, fast] = [slow + 0.005 * gap, 0.99 * fast + 0.07 * gap];
  });
});

Deno.test("a bound at or below zero is issued as it is, and teaches nothing", () => {
  const rule = guarded(flat(-1), { alpha: 0.01 });
  for (let day = 0; day < 10; day++) rule.learn({}, 1, { issued: rule.bound({}) });
  assert.deepEqual([rule.bound({}).value, rule.save().days], [-1, 0]);
});

Deno.test("a loss beyond the ES widens the tail, and a lesser one never narrows it below the method's own", () => {
  const tailAfter = (loss) => {
    const rule = guarded(flat(1, 1.5), { alpha: 0.01 });
    rule.learn({}, loss, { issued: rule.bound({}) });
    const { value, shortfall } = rule.bound({});
    return shortfall / value - 1;
  };
  assertRelative(tailAfter(2.5), 0.5 * Math.exp(2 * GUARD.tailStep));
  assertRelative(tailAfter(1.1), 0.5);
});

Deno.test("over ten days it learns from ten-day losses, sees no future, and survives a restart", () => {
  const { losses } = simulated(1200, 5);
  const options = { alpha: 0.05, days: 10, compounded: false, guard: true };
  const run = (calibrator, days, start) =>
    valuesOf(runCalibrator(calibrator, { losses: days, forecasts: days.map(() => 0.01), start }));
  const whole = createCalibrator("twc", options);
  const bounds = run(whole, losses, 300);
  const exceeded = bounds.slice(0, -9).filter((bound, day) =>
    losses.slice(300 + day, 310 + day).reduce((a, b) => a + b) > bound
  );
  assert.deepEqual([whole.state().learned.days, whole.state().learned.exceedances], [
    891,
    exceeded.length,
  ]);
  assert.deepEqual(
    run(createCalibrator("twc", options), withOtherFuture(losses, 800), 300).slice(0, 501),
    bounds.slice(0, 501),
  );
  const first = createCalibrator("twc", options);
  run(first, losses.slice(0, 800), 300);
  assert.deepEqual(
    run(restoreCalibrator(JSON.parse(JSON.stringify(first.state()))), losses.slice(800), 0),
    bounds.slice(500),
  );
});

Deno.test("a guarded plug-in equals the guarded method that it copies", async () => {
  const copy = {
    name: "Copy",
    create({ alpha }) {
      const swc = createCalibrator("swc", { alpha, window: 252 });
      return { bound: (today) => swc.issue(today).value, learn: ({ loss }) => swc.observe(loss) };
    },
  };
  const run = async (guard) =>
    dailyOf(
      await runStudy({
        levels: [0.99],
        bases: ["hs"],
        methods: ["swc", copy],
        portfolios: [],
        guard,
      }, { cache: false, workers: 0 }),
    ).index;
  const [, theirs, ours] = await run(true);
  assertAllNear(ours.bounds, theirs.bounds, 0);
  assert.notDeepEqual(theirs.bounds, (await run(false))[1].bounds);
});

Deno.test("the inner rule is told its own bound, and not the guarded one", () => {
  const told = [];
  const inner = { ...flat(1), learn: (_day, _loss, { issued }) => told.push(issued.value) };
  const rule = guarded(inner, { alpha: 0.01 });
  for (let day = 0; day < 3; day++) rule.learn({}, 2, { issued: rule.bound({}) });
  assert.ok(rule.bound({}).value > 1);
  assert.deepEqual(told, [1, 1, 1]);
});

Deno.test("the steps shrink with the fourth root of α, and the root of the horizon", () => {
  assertAllNear(
    [stepScale(0.01, 1), stepScale(0.16, 1), stepScale(0.01, 9)],
    [1, 1 / 2, 1 / 3],
    1e-12,
  );
});
