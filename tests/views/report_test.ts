// What a committee needs of the report and of the words.
import { baselAddOn } from "../../lib/backtests/traffic_light.ts";
import { calibrate, htmlReport, validate } from "../../lib/mod.ts";
import { sha256 } from "../../lib/sources/files.ts";
import { VERSION } from "../../lib/support/version.ts";
import { conclusionOf } from "../../lib/views/analysis/conclusions.ts";
import { assert, csv, fileOf, priceRows, weekdays } from "../helpers.ts";

Deno.test("published: Basel's add-ons for 4 to 11 exceedances", () => {
  assert.deepEqual([4, 5, 6, 7, 8, 9, 10, 11].map(baselAddOn), [
    0,
    0.4,
    0.5,
    0.65,
    0.75,
    0.85,
    1,
    1,
  ]);
});

Deno.test("the report lists every exception and what was run, in the same bytes each time", async () => {
  const other = priceRows(900, 2);
  const file = fileOf(csv("Date,A,B", priceRows(900).map((row, day) => [...row, other[day][1]])));
  const analysis = () =>
    calibrate(file, { positions: { A: 612_345, B: -4e5 }, base: "hs", level: 0.95 });
  const { series: [{ dates, losses, models: [, { bounds }] }] } = await analysis();
  const page = await htmlReport(await analysis());
  const exceptions = dates.filter((_, day) => losses[day] > bounds[day]);
  assert.ok(exceptions.length > 10);
  for (
    const words of [
      ...exceptions.map((date) => `>${date}<`),
      sha256(file.bytes),
      VERSION,
      "612,345",
      "--base hs",
    ]
  ) {
    assert.ok(page.includes(words), words);
  }
  assert.equal(page, await htmlReport(await analysis()));
});

Deno.test("a past alarm is told from a present one", async () => {
  const conclusion = async (from) => {
    const isHit = (day) => day >= from && day < from + 360 && day % 15 === 0;
    const pnl = Array.from({ length: 4000 }, (_, day) => isHit(day) ? -4 : 2 * Math.sin(day * day));
    const [model] =
      (await validate({ date: weekdays(4000), pnl, VaR: pnl.map(() => 3) })).series[0].models;
    return conclusionOf({ ...model, verdict: { passes: true, conclusive: true } });
  };
  assert.match(await conclusion(0), /alarm in 2015, which has since died down/);
  assert.match(await conclusion(3640), /under alarm now/);
});

Deno.test("a failed record of less than a year still opens with its zone", async () => {
  const pnl = Array.from({ length: 120 }, (_, day) => day % 15 === 0 ? -200 : 50 * Math.sin(day));
  const page = await htmlReport(
    await validate({ date: weekdays(120), pnl, VaR: pnl.map(() => 100) }),
  );
  assert.match(
    page.split("<figure>")[0],
    /120 days, less than .* had 8 exceedance\(s\): the red zone/,
  );
});
