// What every calibrator in the table must do.
import { mock } from "node:test";
import { METHOD_NAMES } from "../../lib/calibrators/registry.ts";
import { valuesOf } from "../../lib/walk_forward/walk.ts";
import {
  createCalibrator,
  restoreCalibrator,
  runCalibrator,
  volatilityRegimes,
} from "../../lib/core.ts";
import { lossesOver } from "../../lib/stats/horizon.ts";
import { mean } from "../../lib/stats/moments.ts";
import {
  assert,
  assertNear,
  assertNoNaN,
  assertRefused,
  assertRelative,
  fc,
  normals,
  property,
  seeds,
  simulated,
  withOtherFuture,
} from "../helpers.ts";

const DAYS = 400;
const START = 100;
const OPTIONS = { alpha: 0.05, window: 150, minEffectiveSize: 20 };
const someDay = fc.integer({ min: START, max: DAYS - 20 });

function historyOf(losses, unit = 1) {
  const forecasts = losses.map((_, day) => unit * (0.015 + Math.sin(day) / 500));
  const regimes = volatilityRegimes(losses, START);
  return { losses: losses.map((loss) => unit * loss), forecasts, regimes, start: START };
}

function slice({ losses, forecasts, regimes, start }, begin, end) {
  const part = (days) => days.slice(begin, end);
  const rest = { regimes: regimes.map(part), start: Math.max(0, start - begin) };
  return { losses: part(losses), forecasts: part(forecasts), ...rest };
}

for (
  const [method, days] of [...METHOD_NAMES.map((name) => [name, 1]), ["blended", 10], ["pid", 3]]
) {
  const label = days === 1 ? method : `${method} over ${days} days`;
  const options = { ...OPTIONS, days, compounded: false };
  const boundsOn = (history) => runCalibrator(createCalibrator(method, options), history);

  Deno.test(`${label}: changing the future leaves the past unchanged`, () => {
    property([seeds, someDay], (seed, day) => {
      const { losses } = simulated(DAYS, seed);
      const known = day - START + 1;
      const [before, after] = [losses, withOtherFuture(losses, day)].map((each) =>
        boundsOn(historyOf(each))
      );
      assert.deepEqual(after.slice(0, known), before.slice(0, known));
      assert.notDeepEqual(after, before);
    }, 10);
  });

  Deno.test(`${label}: saved and restored state continues identically`, () => {
    property([seeds, someDay], (seed, day) => {
      const history = historyOf(simulated(DAYS, seed).losses);
      const first = createCalibrator(method, options);
      const early = runCalibrator(first, slice(history, 0, day));
      const second = restoreCalibrator(JSON.parse(JSON.stringify(first.state())));
      assert.deepEqual(
        [...early, ...runCalibrator(second, slice(history, day))],
        boundsOn(history),
      );
    }, 10);
  });

  Deno.test(`${label}: state saved between issue and observe continues too`, () => {
    const first = createCalibrator(method, options);
    const day = { forecast: 0.01, regime: [1, 0] };
    runCalibrator(first, historyOf(simulated(DAYS, 1).losses));
    first.issue(day);
    const second = restoreCalibrator(JSON.parse(JSON.stringify(first.state())));
    for (const each of [first, second]) each.observe(0.2);
    assert.deepEqual(second.issue(day), first.issue(day));
  });

  Deno.test(`${label}: bounds scale with the units`, () => {
    property([seeds, fc.constantFrom(1e-4, 100, 3e7)], (seed, unit) => {
      const { losses } = simulated(DAYS, seed);
      const plain = boundsOn(historyOf(losses));
      boundsOn(historyOf(losses, unit)).forEach(({ value }, day) =>
        assertRelative(value, unit * plain[day].value)
      );
    }, 6);
  });

  Deno.test(`${label}: covers exchangeable losses around a bad base`, () => {
    const losses = normals(20_000, 11);
    const regimes = [normals(20_000, 12)];
    const start = 500;
    const history = { losses, forecasts: losses.map(() => 0.5), regimes, start };
    const bounds = valuesOf(
      runCalibrator(createCalibrator(method, { alpha: 0.05, days, compounded: false }), history),
    );
    const totals = lossesOver([...losses.subarray(start)], { days, compounded: false });
    // Three standard errors are 0.005; the weighted methods' correction adds a little caution.
    assertNear(
      mean(totals.map((loss, day) => Number(loss > bounds[day]))),
      0.05,
      // SAOCP bounds its regret, and not its rate. It errs upward, as in its authors' code.
      (method === "saocp" ? 0.012 : 0.006) * Math.sqrt(days),
    );
  });

  Deno.test(`${label}: no history, flat days and a wild regime give numbers`, () => {
    const losses = new Float64Array(120).fill(0.01, 60, 61);
    const regimes = [losses.map((loss) => 1e8 * loss)];
    const bounds = boundsOn({ losses, forecasts: losses.map(() => 0), regimes, start: 0 });
    assertNoNaN(bounds);
    assert.deepEqual([bounds[0].value, bounds[0].saturated], [0, true]);
  });
}

Deno.test("a calibrator refuses calls out of order, bad numbers and bad settings", async () => {
  const calibrator = createCalibrator("rwc", OPTIONS);
  await assertRefused(() => calibrator.observe(0), /Call issue\(\) first/);
  await assertRefused(() => calibrator.issue({ forecast: NaN }), /forecast is NaN/);
  await assertRefused(() => calibrator.issue({ forecast: 1 }), /regime features/);
  calibrator.issue({ forecast: 1, regime: [0] });
  await assertRefused(() => calibrator.prime({ forecast: 1 }, 0), /Call observe\(\) first/);
  await assertRefused(
    () => createCalibrator("twc", { alpha: 0.01, decay: -1 }),
    /from 0 to 1, but is -1/,
  );
});

Deno.test("a damaged or newer state is refused", async () => {
  const state = createCalibrator("aci", OPTIONS).state();
  await assertRefused(() => restoreCalibrator({ ...state, version: 2 }), /newer conformal-var/);
  await assertRefused(() => restoreCalibrator({ ...state, learned: {} }), /cannot be used/);
  await assertRefused(() => restoreCalibrator(null), /cannot be used/);
});

Deno.test("regimes that do not line up are refused, and an unknown key is warned of", async () => {
  const history = historyOf(simulated(DAYS, 1).losses);
  for (const length of [DAYS - 1, DAYS + 50]) {
    const regimes = [new Float64Array(length)];
    await assertRefused(
      () => runCalibrator(createCalibrator("rwc", OPTIONS), { ...history, regimes }),
      /regime feature has/,
    );
  }
  const warn = mock.method(console, "warn", () => {});
  createCalibrator("twc", { alpha: 0.01, bandwidth: 1, dekay: 0.01 });
  warn.mock.restore();
  assert.match(
    warn.mock.calls.map((call) => call.arguments).join("\n"),
    /^[^\n]*"dekay".*Did you mean "decay"[^\n]*$/,
  );
});

Deno.test("PID's bound is its tracker plus its integrator, worked by hand", () => {
  const calibrator = createCalibrator("pid", { alpha: 0.1 });
  for (const score of [-1, 1]) calibrator.prime({ forecast: 0 }, score);
  for (const loss of [1, 1, -1]) {
    calibrator.issue({ forecast: 0 });
    calibrator.observe(loss);
  }
  // Two exceedances in three days, from a quantile of 0.8; the largest score is 1 throughout.
  const surplus = 2 - 3 * 0.1;
  const saturation = 2 / Math.PI * (1 - 1 / Math.log(3502));
  const integral = Math.tan(surplus * Math.log(3) / (3 * saturation));
  assertRelative(calibrator.issue({ forecast: 0 }).value, 0.8 + 0.1 * surplus + integral);
});
