// The study under other assumptions, against plain loops.

import { mean, sum } from "../../lib/stats/moments.ts";
import { choosePeriods } from "../../lib/study/assumptions/periods.ts";
import { claimedContrasts } from "../../lib/study/audit/claimed_contrasts.ts";
import { CLAIMS } from "../../lib/study/audit/claims.ts";
import { claimsUnder } from "../../lib/study/audit/robustness.ts";
import { loadSampleData } from "../../lib/study/data/french_data.ts";
import { compareMethods } from "../../lib/study/findings/method_comparison.ts";
import { dailyOf } from "../../lib/study/results.ts";
import { runOn } from "../../lib/study/run.ts";
import { studyEngine } from "../../lib/study/workbench.ts";
import { where } from "../../lib/support/records.ts";
import { rollingFigure } from "../../lib/views/charts/paper_figures.ts";
import { studyOutputs } from "../../lib/views/outputs.ts";
import { paperTable } from "../../lib/views/tables/paper_tables.ts";
import {
  assert,
  assertAllNear,
  assertNear,
  assertRefused,
  assertRelative,
  csv,
  priceRows,
  scratch,
  withOtherFuture,
} from "../helpers.ts";

const data = await loadSampleData();
const { dates, losses } = data.index;
const periods = {
  start: "2001-01-02",
  validation: "2006-01-03",
  test: "2008-01-02",
  end: "2009-12-31",
};
const SMALL = { levels: [0.95], periods, bases: ["hs"], methods: ["twc"] };
const testDays = [...dates.keys()].filter((day) =>
  dates[day] >= periods.test && dates[day] <= periods.end
);

async function study(assumptions, { cacheFolders = [], ...workbench } = {}) {
  using engine = studyEngine({ workers: 0, cacheFolders });
  return await runOn({ engine, data, ...workbench }, { ...SMALL, ...assumptions }, {
    diagnostics: false,
  });
}

const boundsOf = (results, fields) => where(dailyOf(results).index, fields)[0].bounds;

function plainQuantile(values, level) {
  const sorted = [...values].sort((a, b) => a - b);
  const place = (sorted.length - 1) * level;
  return sorted[Math.floor(place)] +
    (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
}

function plainTwc(scores, { decay, alpha }) {
  const weighted = scores.map((score, i) => [score, Math.exp(-decay * (scores.length - i))]).sort((
    [a],
    [b],
  ) => a - b);
  const total = sum(weighted.map(([, weight]) => weight));
  let below = 0;
  return weighted.find(([, weight]) => (below += weight) >= (1 - alpha) * (total + 1))[0];
}

Deno.test("other levels, periods, models, settings and a plug-in give what a plain loop gives", async () => {
  const worst = {
    name: "Worst",
    bound: ({ losses, forecasts, forecast }) =>
      forecast + Math.max(...losses.map((loss, i) => loss - forecasts[i]).slice(-20)),
  };
  const results = await study({
    methods: ["twc", worst],
    models: { hs: { window: 250 } },
    settings: { twc: { window: 300, decay: 0.004 } },
  });
  const base = Array.from(
    losses.subarray(0, testDays.at(-1) + 1),
    (_, day) => day < 1600 ? 0 : plainQuantile(losses.subarray(day - 250, day), 0.95),
  );
  const scores = (day, window) =>
    base.slice(day - window, day).map((forecast, i) => losses[day - window + i] - forecast);
  const buffers = {
    base: () => 0,
    twc: (day) => plainTwc(scores(day, 300), { decay: 0.004, alpha: 0.05 }),
    Worst: (day) => Math.max(...scores(day, 20)),
  };
  for (const [variant, buffer] of Object.entries(buffers)) {
    const bounds = testDays.map((day) => base[day] + buffer(day));
    const [row] = where(results.index, { variant, alpha: 0.05 });
    assert.equal(row.exceedances, testDays.filter((day, i) => losses[day] > bounds[i]).length);
    assertRelative(row.averageBound, mean(bounds), 1e-7);
  }
  const table = paperTable(1, results);
  assert.deepEqual(table.rows.map(([level, method]) => `${level} ${method}`), [
    "95% Base",
    "95% TWC",
    "95% Worst",
  ]);
  assert.match(
    table.notes[0],
    /2008-01-02 to 2009-12-31.*level 95%.*HS with window 250; TWC with window 300, decay 0.004/,
  );
  assert.match(JSON.stringify(rollingFigure(results)), /95% VaR, HS base.*"Worst"/);
});

const PLUG_INS = {
  bases: [{ name: "Largest", forecast: ({ losses }) => Math.max(...losses.slice(-30)) }],
  regimes: [{ name: "Last", feature: ({ losses }) => Math.abs(losses.at(-1)) }],
  methods: ["rwc", {
    name: "Mine",
    bound: ({ losses, forecast, regime }) => forecast + losses.at(-1) / 10 + regime[0] / 1000,
  }],
};

Deno.test("plug-ins, tuning and scaling: changing the future leaves the past unchanged", async () => {
  const other = {
    ...data,
    index: { ...data.index, losses: withOtherFuture(losses, testDays[100]) },
  };
  const [before, after] = [await study(PLUG_INS), await study(PLUG_INS, { data: other })];
  for (const variant of ["base", "rwc", "Mine"]) {
    const [known, changed] = [before, after].map((results) => boundsOf(results, { variant }));
    assert.deepEqual(changed.slice(0, 101), known.slice(0, 101));
    assert.notDeepEqual(changed, known);
  }
});

Deno.test("an edited plug-in never gets a cached result", async () => {
  using folder = scratch();
  const run = async (factor) => {
    const bases = [{ name: "Flat", forecast: () => factor * 0.02 }];
    const methods = ["twc", { name: "Mine", bound: () => factor }];
    const regimes = [({ losses }) => losses.at(-factor)];
    const results = await study({ bases, methods: [...methods, "rwc"], regimes }, {
      cacheFolders: [folder.folder],
    });
    return ["base", "Mine", "rwc"].map((variant) =>
      where(results.index, { variant })[0].averageBound
    );
  };
  const [first, second] = [await run(1), await run(2)];
  assert.ok(first.every((bound, i) => bound !== second[i]));
});

Deno.test("a feature from a dated file is lagged by a day, and standardised", async () => {
  using folder = scratch();
  const file = folder.write(
    "vix.csv",
    csv("Date,VIX", dates.map((date, day) => [date, 10 + 500 * Math.abs(losses[day])])),
  );
  const [fromFile, fromFunction] = await Promise.all(
    [[file], PLUG_INS.regimes].map((regimes) => study({ methods: ["rwc"], regimes })),
  );
  const [a, b] = [fromFile, fromFunction].map((results) =>
    dailyOf(results).subjects[0].regimes[0].subarray(1, -1)
  );
  assertAllNear(a, b, 0.01);
});

Deno.test("a file of one's own brings its periods, and portfolios give Table 3 and a comparison", async () => {
  using folder = scratch();
  const rows = priceRows(2000, 1);
  const index = folder.write("index.csv", csv("Date,Close", rows));
  const portfolios = folder.write(
    "funds.csv",
    csv("Date,A,B", rows.map((row, day) => [...row, rows.at(-1 - day)[1]])),
  );
  const results = await study({ index, portfolios, periods: {}, methods: ["swc", "twc"] });
  assert.deepEqual([results.periods.start, results.periods.end], [rows[1][0], rows.at(-1)[0]]);
  assert.match(
    paperTable(3, results).notes.join(),
    /2 portfolios \(funds.csv\).*These dates follow the data/,
  );
  const [{ capital }] = compareMethods(results, ["swc", "twc"]).gaps;
  const bound = (variant) =>
    mean(where(results.panel, { variant }).map(({ averageBound }) => averageBound));
  assertNear(capital.estimate, bound("swc") - bound("twc"), 1e-8);
  assert.ok(capital.interval[0] < capital.estimate && capital.estimate < capital.interval[1]);
});

Deno.test("moving the test alone moves the rest and says so, and 60 days are enough", async () => {
  const moved = await study({ periods: { test: "2007-01-03" } });
  assert.ok(moved.periods.validation < "2006-01-03");
  assert.match(moved.notes.join(), /these moved: validation 200/);
  const short = await study({ periods: { ...periods, end: dates[testDays[59]] } });
  assert.equal(short.index[0].days, 60);
  assert.doesNotMatch(JSON.stringify(studyOutputs(short)), /NaN|undefined/);
});

Deno.test("what is given is fixed, and the rest is tuned where the preset has no value", async () => {
  const { settings: [{ settings }], tuning } = await study({ settings: { twc: { window: 300 } } });
  assert.deepEqual([settings.window, settings.decay, tuning.length], [
    300,
    tuning[0].settings.decay,
    3,
  ]);
});

Deno.test("a table warns of ρ = 1, and of a window longer than the history", async () => {
  const notes = async (twc) => paperTable(1, await study({ settings: { twc } })).notes.join();
  assert.match(
    await notes({ window: 5000, decay: 0.1 }),
    /window of 5,000 days is longer.*ρ = 1 on many days/,
  );
  assert.doesNotMatch(await notes({ window: 500, decay: 0 }), /Warning/);
});

Deno.test("a base's settings reach it", async () => {
  const bases = ["garch", "ewma", "gbdt"];
  const small = { trees: 5, refitEvery: 500 };
  const usual = await study({ bases, models: { gbdt: small } });
  const changed = await study({
    bases,
    models: {
      garch: { errors: "normal" },
      ewma: { decay: 0.97 },
      gbdt: { ...small, features: ["sd10", PLUG_INS.regimes[0]] },
    },
  });
  for (const base of bases) {
    assert.notDeepEqual(boundsOf(changed, { base }), boundsOf(usual, { base }));
  }
});

const REFUSED = [
  [{ level: 0.95 }, /"level". Did you mean "levels"\? The valid ones are levels, periods/],
  [{ settings: { twc: { dekay: 1 } } }, /Did you mean "decay"/],
  [{ settings: { twc: { bandwidth: 1 } } }, /settings.twc has no use for the key "bandwidth"/],
  [{ settings: { rwc: { decay: 0 } } }, /nothing that takes settings runs as "rwc"/],
  [{ settings: { twc: { decay: 7 } } }, /from 0 to 1, but is 7/],
  [{ models: { hs: { trees: 5 } } }, /models.hs has no use for the key "trees"/],
  [{ regimes: ["RV21"] }, /regimes is not used/],
  [{ index: "Gold" }, /"Gold" is no file, and no series/],
  [{ periods: { ...periods, end: "2008-02-01" } }, /22 test days, and at least 60/],
  [
    { methods: [{ name: "Mine", bound: () => NaN }] },
    /"Mine" returned NaN for S&P 500 on 2008-01-02/,
  ],
  [
    { bases: [{ name: "Mine", forecast: ({ lossses }) => lossses[0] }] },
    /"Mine" threw ".*" for S&P 500 on 200/,
  ],
];
for (const [assumptions, message] of REFUSED) {
  Deno.test(`refused: ${message.source}`, () => assertRefused(() => study(assumptions), message));
}

Deno.test("periods lie within the days that every series has", () => {
  const cut = (from, to) => ({ dates: dates.slice(from, to) });
  const { periods } = choosePeriods({}, {
    index: data.index,
    portfolios: [cut(700), cut(0, 4000)],
    ownFiles: true,
  });
  assert.deepEqual([periods.start, periods.end], [dates[700], dates[3999]]);
});

Deno.test("the audit's claims at 99% follow a variation", async () => {
  using engine = studyEngine({ workers: 0, cacheFolders: [] });
  const workbench = { engine, data: { ...data, portfolios: [{ ...data.index, name: "Copy" }] } };
  const quick = { refitEvery: 500, window: 300 };
  const varied = {
    periods,
    models: { hs: { window: 250 }, garch: quick, gbdt: { ...quick, trees: 2 } },
  };
  const rows = await claimsUnder(workbench, varied);
  const alone = await runOn(workbench, { ...varied, levels: [0.99] });
  for (const name of ["indexHsCapital", "panelHsStress", "sweepHsStress"]) {
    const { effect } = rows[CLAIMS.findIndex(({ effect }) => effect.of === name)];
    assert.deepEqual(effect, claimedContrasts(dailyOf(alone))[name]);
  }
});
