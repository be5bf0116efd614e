import { learningRateFor } from "../../lib/calibrators/dtaci.ts";
import { createCalibrator, runCalibrator } from "../../lib/core.ts";
import { valuesOf } from "../../lib/walk_forward/walk.ts";
import { assert, assertAllNear, assertNear, normals } from "../helpers.ts";
import rivals from "../oracles/rivals.json" with { type: "json" };

const boundsOf = (method, options, losses) =>
  valuesOf(
    runCalibrator(createCalibrator(method, options), {
      losses,
      forecasts: losses.map(() => 0),
      start: 252,
    }),
  );

const SCORES = Array.from(
  { length: 900 },
  (_, day) => (1 + day * day * 7919 % 1009) / 1009 * (day > 550 ? 2 : 1),
);

for (const { method, alpha, buffers } of rivals) {
  Deno.test(`${method} at α = ${alpha} gives what its authors' code gives`, () => {
    assertAllNear(
      boundsOf(method, { alpha }, SCORES).filter((_, day) => day % 12 === 0),
      buffers,
      1e-8,
    );
  });
}

Deno.test("DtACI's formula gives its authors' rate at 10%, and the rate is a setting", () => {
  assertNear(learningRateFor(0.1), 2.72, 0.005);
  assertNear(learningRateFor(0.01), 24.7, 0.05);
  const [usual, stated, faster] = [undefined, 2.72, 25].map((learningRate) =>
    boundsOf("dtaci", { alpha: 0.05, learningRate }, SCORES)
  );
  assert.deepEqual(stated, usual);
  assert.notDeepEqual(faster, usual);
});

Deno.test("with no correction, SWC's buffer is the plain quantile of its window", () => {
  const losses = normals(400, 1);
  const bounds = boundsOf("swc", { alpha: 0.01, window: 250, correction: false }, losses);
  bounds.forEach((bound, i) => assert.equal(bound, losses.slice(2 + i, 252 + i).sort()[247]));
  assert.ok(
    boundsOf("swc", { alpha: 0.01, window: 250 }, losses).every((bound, i) => bound > bounds[i]),
  );
});
