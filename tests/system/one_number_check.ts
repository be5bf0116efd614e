// One model gives one number, by every way in.
import { METHOD_NAMES } from "../../lib/calibrators/registry.ts";
import { calibrate, compare, inspect } from "../../lib/mod.ts";
import { PAGE_JOBS } from "../../lib/page/worker/jobs.ts";
import { mean } from "../../lib/stats/moments.ts";
import { dailyOf } from "../../lib/study/results.ts";
import { runStudy } from "../../lib/study/run.ts";
import {
  assert,
  assertRelative,
  assertSucceeded,
  csv,
  fc,
  fileOf,
  priceRows,
  scratch,
  seeds,
  task,
  weekdays,
} from "../helpers.ts";

const DAYS = 1250;
/** The day on which the commands' methods start to adapt. */
const ADAPT = 500;

Deno.test("the study, calibrate, compare, the daily job and the page agree wherever their schedules do", async () => {
  const cases = await fc.sample(
    fc.record({
      seed: seeds,
      base: fc.constantFrom("hs", "ewma", "garch", "gjr"),
      level: fc.constantFrom(0.95, 0.975, 0.99),
      judged: fc.integer({ min: 745, max: 1150 }),
      cut: fc.integer({ min: 701, max: 890 }),
    }),
    { seed: 2602, numRuns: METHOD_NAMES.length },
  );
  for (const [i, { seed, base, level, judged, cut }] of cases.entries()) {
    const method = METHOD_NAMES[i];
    using folder = scratch();
    const rows = priceRows(DAYS + 1, seed).map((
      [date, close],
      day,
    ) => [date, close, close + day % 7, close - day % 11]);
    const file = folder.write("prices.csv", csv("Date,Close,High,Low", rows));
    const dates = rows.slice(1).map(([date]) => date);
    const guard = i % 2 === 1;
    const model = { base, method, level, guard, from: dates[judged] };
    const { series: [batch] } = await calibrate(file, model);
    const { bounds } = batch.models[1];
    assert.equal(bounds.length, DAYS - judged);

    const { series: [whole] } = await calibrate(file, { ...model, from: undefined });
    assert.deepEqual([whole.next, whole.models[1].bounds.slice(judged - ADAPT)], [
      batch.next,
      bounds,
    ], "--from");

    const state = folder.path("state.json");
    await calibrate(file, { ...model, from: undefined, state, to: dates[cut] });
    assert.deepEqual(
      (await calibrate(file, { state, from: model.from })).series[0].models[1].bounds,
      bounds,
      "daily job",
    );

    const ranked = await compare([file], {
      bases: [base],
      methods: [method],
      guard,
      level,
      from: model.from,
    });
    assertRelative(
      ranked.series[0].models.find((each) => each.method).backtest.averageBound,
      mean(bounds),
      1e-12,
    );

    const { alpha: _, ...settings } =
      JSON.parse(folder.read("state.json")).state.ledgers[0].tracks[0].calibrator.options;
    const periods = {
      start: dates[0],
      validation: dates[ADAPT],
      test: dates[judged],
      end: dates.at(-1),
    };
    const assumptions = {
      index: file,
      periods,
      levels: [level],
      bases: [base],
      methods: [method],
      settings: { [method]: settings },
    };
    const results = await runStudy(assumptions, { cache: false, workers: 0 });
    assert.deepEqual([...dailyOf(results).index[1].bounds], bounds, `study, ${method}`);

    const [series] = await PAGE_JOBS.longSeries({
      file: fileOf(folder.read("prices.csv")),
      options: {},
    });
    PAGE_JOBS.load({ ...series, periods });
    const choice = { series: series.label, base, method, level, settings };
    while (PAGE_JOBS.fitMore(choice) < 1);
    assert.deepEqual(PAGE_JOBS.judge(choice).model.bounds, bounds, `page, ${method}`);
  }
});

Deno.test("the command that compare prints runs the model that it ranked", async () => {
  using folder = scratch();
  const rows = priceRows(900).map((
    [date, close],
    day,
  ) => [date, close, (priceRows(day % 9 + 2, day).at(-1)[1] - 1000).toFixed(1), 60 + day % 5]);
  folder.write("desk.csv", csv("Date,Close,PnL,VaR", rows));
  const run = async (words) => {
    const result = await task(words, { cwd: folder.folder });
    assertSucceeded(result);
    return result.stdout;
  };
  const flags = [
    "desk.csv",
    "--var-column",
    "VaR",
    "--from",
    rows[700][0],
    "--base",
    "hs",
    "--method",
    "rwc",
  ];
  const printed = (await run(["compare", ...flags])).match(/deno task (.*)/)[1];
  const { series: [{ models }] } = await compare([folder.path("desk.csv")], {
    varColumns: ["VaR"],
    from: rows[700][0],
    bases: ["hs"],
    methods: ["rwc"],
  });
  const [calibrated] = JSON.parse(await run([...printed.split(" "), "--json"])).series;
  assert.equal(calibrated.models[1].pinball, models.find(({ method }) => method).backtest.pinball);
});

Deno.test("with --tune, --from ends the tuning days and says so", async () => {
  const file = fileOf(csv("Date,Close", priceRows(1400)));
  const { last, first } = (await inspect(file)).series[0];
  const from = weekdays(1400)[1200];
  const { series: [{ choices, dates }] } = await calibrate(file, { base: "hs", tune: true, from });
  assert.match(
    choices.join(),
    new RegExp(`Tuned on .* to ${weekdays(1400)[1199]}: --from also ended`),
  );
  assert.deepEqual([dates[0], dates.at(-1), first < from], [from, last, true]);
});

Deno.test("over a VaR with gaps, a ten-day loss sums ten days of the calendar", async () => {
  const date = weekdays(700);
  const pnl = priceRows(700).map((_, day) => Math.round(1000 * Math.sin(day * day)));
  const VaR = date.map((_, day) => day % 3 === 1 ? null : 3000 + day % 50);
  const { series: [{ dates, losses }] } = await calibrate({ date, pnl, VaR }, {
    varColumns: ["VaR"],
    horizon: 10,
  });
  const places = dates.map((each) => date.indexOf(each));
  assert.ok(places.length > 200 && places.every((day) => VaR[day]));
  assert.deepEqual(
    losses.map((loss) => loss + 0),
    places.map((day) => 0 - pnl.slice(day, day + 10).reduce((a, b) => a + b)),
  );
});
