import { normalTail, studentTail } from "../../lib/stats/distributions.ts";
import { filterStates, fitHiddenMarkov } from "../../lib/stats/hidden_markov.ts";
import { minimize } from "../../lib/stats/minimize.ts";
import { dot } from "../../lib/stats/moments.ts";
import { SortedWindow } from "../../lib/stats/sorted_window.ts";
import { gaussianKernel, productSums } from "../../lib/stats/vectors.ts";
import {
  answers,
  assert,
  assertAllNear,
  assertNear,
  assertRelative,
  fc,
  normals,
  property,
  sampleLosses,
} from "../helpers.ts";

Deno.test("tail quantiles and shortfalls equal SciPy's", () => {
  for (const { alpha, nu, quantile, shortfall } of answers.tails) {
    const tail = nu ? studentTail(alpha, nu) : normalTail(alpha);
    assertRelative(tail.quantile, quantile);
    assertRelative(tail.shortfall, shortfall, 1e-7);
  }
});

Deno.test("a sorted window holds the last values in order, with their ages", () => {
  const streams = fc.array(fc.integer({ min: -5, max: 5 }), {
    minLength: 1,
    maxLength: 80,
    size: "max",
  });
  property([streams, fc.integer({ min: 1, max: 20 })], (values, capacity) => {
    const window = new SortedWindow(capacity, values);
    const last = values.slice(-capacity);
    assert.deepEqual(window.toArray(), last);
    assert.deepEqual(window.sorted, Float64Array.from(last).sort());
    window.sorted.forEach((value, rank) => assert.equal(values.at(-window.ageAt(rank)), value));
  }, 200);
});

Deno.test("the vector kernel agrees with Math.exp, down to underflow", () => {
  const points = Float64Array.from({ length: 4001 }, (_, i) => i / 100);
  const values = points.slice();
  gaussianKernel(values, { columns: [points], centre: [0], bandwidth: 1 });
  values.forEach((value, i) => {
    const expected = Math.exp(-points[i] * points[i] / 2);
    assertNear(value, expected, 1e-15 * expected + 1e-307);
  });
});

Deno.test("sums of products equal plain sums, whatever was asked before", () => {
  // There are more of them than the kernel keeps copies of.
  const arrays = [1, 2, 3, 4, 5, 6].map((seed) => normals(9, seed));
  const index = fc.nat(5);
  property([fc.array(fc.tuple(index, index, fc.nat(9)), { size: "large" })], (calls) => {
    for (const [a, b, count] of calls) {
      const w = arrays[a].slice(0, count).map((value, i) => value * arrays[b][i]);
      const expected = [() => 1, (x) => x, (_, i) => i + 1].map((by) => dot(w, w.map(by)));
      assertAllNear(
        Object.values(productSums(arrays[a], { right: arrays[b], count })),
        expected,
        1e-12,
      );
    }
  });
});

Deno.test("the optimiser finds Rosenbrock's minimum, respects a limit, and admits failure", () => {
  const rosenbrock = ([x, y]) => ({
    value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: [-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)],
  });
  const search = { start: [-1.2, 1], lower: [-5, -5], upper: [5, 5], maxIterations: 200 };
  assertAllNear(minimize(rosenbrock, search).point, [1, 1], 2e-3);
  assertAllNear(minimize(rosenbrock, { ...search, upper: [0.5, 5] }).point, [0.5, 0.25], 1e-4);
  assert.equal(minimize(rosenbrock, { ...search, maxIterations: 2 }).converged, false);
});

Deno.test("the hidden Markov filter equals hmmlearn's, and its fit is as likely", async () => {
  const { days, model, logLikelihood, last } = answers.hiddenMarkov;
  const values = (await sampleLosses()).slice(0, days).map((loss) => 100 * loss);
  const filtered = filterStates(model, values);
  assertRelative(filtered.logLikelihood, logLikelihood);
  assertAllNear(filtered.probabilities.slice(-3), last, 1e-9);
  assert.ok(filterStates(fitHiddenMarkov(values, 3), values).logLikelihood > logLikelihood - 0.05);
});
