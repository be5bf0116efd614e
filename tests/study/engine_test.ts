import { Memory } from "../../lib/engine/memory.ts";
import { forecast } from "../../lib/forecasters/registry.ts";
import { baseForecastsOf } from "../../lib/study/data/base_forecasts.ts";
import { loadSampleData } from "../../lib/study/data/french_data.ts";
import { runOn } from "../../lib/study/run.ts";
import { splitSeries } from "../../lib/walk_forward/split.ts";
import { studyEngine } from "../../lib/study/workbench.ts";
import { assert, assertNoNaN, assertRefused, filesUnder, scratch } from "../helpers.ts";

const periods = {
  start: "2004-01-01",
  validation: "2008-01-10",
  test: "2009-02-01",
  end: "2010-03-01",
};
const data = { ...await loadSampleData(), periods };
const split = splitSeries(data.index, periods);

/** What `work` returns, and how many base forecasts had to be computed for it. */
async function withEngine(options, work) {
  let computed = 0;
  const progress = (stage, { done }) => computed += Number(stage === "fits" && done > 0);
  using engine = studyEngine({ workers: 0, cacheFolders: [], progress, ...options });
  return { result: await work(engine), computed };
}

const fits = (bases, more) => (engine) =>
  baseForecastsOf(bases.map((base) => ({ split, base, alphas: [0.01], ...more })), {
    engine,
    stage: "fits",
  });

Deno.test("the study gives the same bytes in this thread and on three workers", async () => {
  const [shared, alone] = await Promise.all(
    [3, 0].map((workers) =>
      withEngine({ workers }, (engine) => runOn({ engine, data }, { preset: "tuned" }))
    ),
  );
  assert.equal(JSON.stringify(shared.result), JSON.stringify(alone.result));
  assert.equal(alone.result.index.length, 3 * 7 * 2);
  assertNoNaN(alone.result);
});

Deno.test("a run resumes from the cache, which data, settings and --fresh all get past", async () => {
  using folder = scratch();
  const run = (work, more) => withEngine({ cacheFolders: [folder.folder], ...more }, work);
  assert.equal((await run(fits(["hs"]))).computed, 1);
  const resumed = await run(fits(["hs", "garch"]));
  const warm = await run(fits(["hs", "garch"]));
  assert.deepEqual([resumed.computed, warm.computed, warm.result], [1, 0, resumed.result]);
  const revised = { ...split, losses: split.losses.with(3, 0.01) };
  assert.equal((await run(fits(["hs"], { split: revised }))).computed, 1);
  assert.equal((await run(fits(["hs"], { model: { window: 250 } }))).computed, 1);
  assert.equal((await run(fits(["hs"]), { fresh: true })).computed, 1);
});

Deno.test("a corrupt cache entry is recomputed", async () => {
  using folder = scratch();
  const run = () => withEngine({ cacheFolders: [folder.folder] }, fits(["hs"]));
  const first = await run();
  const [entry] = filesUnder(folder.folder);
  const whole = folder.read(entry);
  for (
    const damaged of ["", whole.slice(0, 900), whole.replace(/float64":"..../, 'float64":"AAAB')]
  ) {
    folder.write(entry, damaged);
    assert.deepEqual([await run(), folder.read(entry)], [first, whole]);
  }
});

Deno.test("a worker's refusal reaches the caller as one", () =>
  assertRefused(
    () => withEngine({ workers: 1 }, fits(["gbdt"], { model: { window: 1 } })),
    /window/,
  ));

Deno.test("FHS takes GARCH's fits, and gives what it gives alone", async () => {
  const { result: [, shared], computed } = await withEngine({}, fits(["garch", "fhs"]));
  const alone = forecast(split.losses, { base: "fhs", alphas: [0.01], start: split.firstForecast });
  assert.deepEqual([computed, shared], [1, alone]);
});

Deno.test("memory keeps what lasts, and of the rest what was used last", () => {
  const memory = new Memory(2000);
  const put = (key, lasting) => memory.set(key, { value: new Float64Array(100), lasting });
  put("forecast", true);
  put("a");
  put("b");
  memory.get("a");
  put("c");
  assert.deepEqual(["forecast", "a", "b", "c"].filter((key) => memory.get(key)), [
    "forecast",
    "a",
    "c",
  ]);
});
