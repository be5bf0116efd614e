// Each rule of the verdict, on a record that breaks it alone.

import { validate } from "../../lib/analysis/entry.ts";
import { rejects } from "../../lib/backtests/exceedances.ts";
import { evidenceAgainst } from "../../lib/backtests/monitor.ts";
import { verdictOf } from "../../lib/backtests/verdict.ts";
import { forecast } from "../../lib/forecasters/registry.ts";
import { sum } from "../../lib/stats/moments.ts";
import { assert, assertNear, simulated, weekdays } from "../helpers.ts";
import { alarmDays, lowerBoundWins, shareOfRuns } from "../measures/worlds.ts";

/** A VaR of 3 over losses of about 1, exceeded by `excess` on the days that `isHit` picks. */
async function modelOf(days, isHit, { excess = 1, bound = 3, ...columns } = {}) {
  const loss = Array.from(
    { length: days },
    (_, day) => isHit(day) ? bound + excess : 2 * Math.sin(day),
  );
  const constant = Object.entries({ VaR: bound, ...columns }).map((
    [name, value],
  ) => [name, loss.map(() => value)]);
  const { series: [{ models: [model] }] } = await validate({
    date: weekdays(days),
    loss,
    ...Object.fromEntries(constant),
  });
  return model;
}

const every = (step) => (day) => day % step === step - 1;
const BROKEN = {
  "too low": () => modelOf(1000, every(40)),
  "too high": () => modelOf(2000, every(500)),
  "bad timing": () => modelOf(1000, (day) => day >= 300 && day < 310),
  "red zone": () => modelOf(1000, (day) => day >= 750 && day % 23 === 0),
  "ES too low": () => modelOf(1000, every(40), { ES: 3.09 }),
  "implausible": () => modelOf(1000, every(100), { bound: 60 }),
};

for (const [finding, make] of Object.entries(BROKEN)) {
  Deno.test(`no pass: ${finding}`, async () => {
    const { verdict } = await make();
    assert.deepEqual([verdict.passes, verdict.finding], [false, finding]);
    assert.doesNotMatch(verdict.headline.split(". ")[0], /passes|, and /);
  });
}

Deno.test("a right record passes with no alarm, with or without an ES", async () => {
  for (
    const model of [await modelOf(1000, every(100)), await modelOf(1000, every(40), { ES: 4 })]
  ) {
    assert.deepEqual([model.verdict.passes, model.verdict.conclusive, model.monitor.alarm], [
      true,
      true,
      null,
    ]);
  }
});

Deno.test("under five expected exceedances, the headline gives the zone and no more", async () => {
  for (const days of [250, 450]) {
    const { verdict } = await modelOf(days, (day) => day >= days - 250 && every(50)(day));
    assert.equal(
      verdict.headline,
      "VaR is in Basel's yellow zone; the record is too short to show more.",
    );
  }
});

Deno.test("a late break raises the alarm, and so does an ES that is too low", async () => {
  assert.ok((await BROKEN["red zone"]()).monitor.alarm > weekdays(1000)[750]);
  assert.ok((await BROKEN["ES too low"]()).monitor.alarm);
});

Deno.test("the evidence is a fair game: its mean under a right model stays 1", () => {
  const alpha = 0.2;
  let expected = 0;
  for (let pattern = 0; pattern < 2 ** 8; pattern++) {
    const losses = Array.from({ length: 8 }, (_, day) => pattern >> day & 1);
    const chance = alpha ** sum(losses) * (1 - alpha) ** (8 - sum(losses));
    expected += chance *
      evidenceAgainst(losses, { forecasts: [{ alpha, bounds: losses.map(() => 0.5) }] }).at(-1);
  }
  assertNear(expected, 1, 1e-12);
});

for (const base of ["garch", "ewma", "hs"]) {
  Deno.test(`${base}: a VaR that has seen its own day is caught, with the count under the right timing`, async () => {
    const { losses } = simulated(2250, 5);
    const { quantile } = forecast(losses, { base, alphas: [0.01], start: 250 }).levels[0];
    const judged = async (VaR, options) =>
      (await validate({ date: weekdays(2000), loss: losses.subarray(250), VaR }, options)).series[0]
        .models[0];
    const { verdict } = await judged(quantile.subarray(1));
    const cured = await judged(quantile.subarray(1), { varTiming: "next" });
    assert.ok(!verdict.passes);
    assert.match(
      verdict.headline,
      new RegExp(`--var-timing next.* ${cured.backtest.exceedances} times in 1,999 days`),
    );
    assert.doesNotMatch(cured.verdict.headline, /own day/);
  });
}

Deno.test("by simulation: the verdict, Z₁, Diebold–Mariano and the alarm keep their size", () => {
  const share = (happens, world) => shareOfRuns(happens, { runs: 150, ...world });
  assert.ok(share(({ model }) => !model.verdict.passes, { days: 250 }) < 0.15);
  assert.ok(
    share(({ model }) => !model.verdict.passes, { days: 1000, horizon: 10, runs: 25 }) < 0.15,
  );
  assert.ok(
    share(({ shortfall }) => rejects(shortfall.backtest.z1.pValue), {
      days: 250,
      nu: 3,
      withShortfall: true,
    }) < 0.08,
  );
  assert.ok(lowerBoundWins({ runs: 500 }) < 0.03);
  assert.ok(alarmDays({ runs: 200 }).filter((day) => day >= 0).length <= 10);
});

Deno.test("over ten days, the evidence is a tenth of that on the days that do not overlap", () => {
  const evidence = (losses, horizon) =>
    evidenceAgainst(losses, {
      forecasts: [{ alpha: 0.01, bounds: losses.map(() => 0.5) }],
      horizon,
    });
  assertNear(evidence([0], 10)[0], 0.1, 1e-12);
  // One bad spell makes ten overlapping losses. They count as one, which is far from an alarm.
  const spell = Array.from({ length: 1000 }, (_, day) => Number(day >= 500 && day < 510));
  assert.ok(Math.max(...evidence(spell, 10)) < 0.3);
});

Deno.test("either test of the ES alone fails a model", async () => {
  const { backtest } = await modelOf(1000, every(100));
  const passes = ([z1, z2]) =>
    verdictOf({
      name: "VaR",
      alpha: 0.01,
      horizon: 1,
      losses: [],
      backtest,
      shortfall: { z1: { pValue: z1 }, z2: { pValue: z2 } },
    }).passes;
  assert.deepEqual([[0.5, 0.5], [0.01, 0.5], [0.5, 0.01]].map(passes), [true, false, false]);
});
