// Files that version 1 of each format wrote, from simulated data. They are never made again: every
// later release must open them as they are.
import { gunzipSync } from "npm:fflate@0.8.4";
import { calibrate, restoreCalibrator } from "../../lib/mod.ts";
import { assert, assertAllNear, assertRelative, scratch, simulated, weekdays } from "../helpers.ts";

const stored = (name) => Deno.readFileSync(new URL(name, import.meta.url));

Deno.test("calibrator states of version 1 open whole, and issue what they did", () => {
  const lines = new TextDecoder().decode(stored("calibrators_v1.jsonl")).trim().split("\n");
  assert.equal(lines.length, 7);
  for (const { state, next } of lines.map((line) => JSON.parse(line))) {
    const calibrator = restoreCalibrator(state);
    assert.deepEqual(calibrator.state().learned, state.learned);
    assertRelative(calibrator.issue({ forecast: 0.01, regime: [1] }).value, next);
  }
});

Deno.test("a daily state of version 1 takes in a new day", async () => {
  using folder = scratch();
  const state = folder.write("state.json", gunzipSync(stored("daily_v1.json.gz")));
  const { losses, sigmas } = simulated(460, 9);
  const desk = {
    date: weekdays(460),
    pnl: losses.map((loss) => Math.round(-1e5 * loss)),
    VaR: sigmas.map((sigma) => Math.round(2e5 * sigma)),
  };
  const { series: [resumed] } = await calibrate(desk, { state });
  const { series: [batch] } = await calibrate(desk, { varColumns: ["VaR"], method: "scaled" });
  assert.ok(resumed.choices.includes("Took in 1 new day(s)."));
  assertAllNear(resumed.models[1].bounds, batch.models[1].bounds, 1e-6);
});
