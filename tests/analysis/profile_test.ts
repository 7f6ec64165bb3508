import assert from "node:assert/strict";
import * as fc from "fast-check";
import { metricOf, sweepMetrics } from "../../src/analysis/metrics.ts";
import {
  countAt,
  dataProfile,
  performanceProfile,
  profileWithoutLeader,
} from "../../src/analysis/profile.ts";
import { resultsOf } from "../../src/analysis/results.ts";
import { select } from "../../src/analysis/selection.ts";
import { randomRun, tableOf } from "../support/reports.ts";

const stepsOf = ({ curves }) =>
  Object.fromEntries(
    curves.map(({ config, steps }) => [config.name, steps.map(({ at, count }) => [at, count])]),
  );
const profile = (costs, column) => performanceProfile(...tableOf(costs, column));

Deno.test("a tie credits every tied configuration", () => {
  assert.deepEqual(stepsOf(profile({ a: [1, 2, 6], b: [1, 4, 2], c: [3, 2, 2] })), {
    a: [[1, 2], [3, 3]],
    b: [[1, 2], [2, 3]],
    c: [[1, 2], [3, 3]],
  });
});

Deno.test("ratios that are equal in decimals make one step", () => {
  assert.deepEqual(stepsOf(profile({ a: [0.1, 1], b: [0.3, 3] })).b, [[3, 2]]);
});

Deno.test("zero times count as a microsecond, and tie with each other", () => {
  const steps = stepsOf(profile({ a: [0, 0], b: [0, 1e-3] }, "total_seconds"));
  assert.deepEqual(steps, { a: [[1, 2]], b: [[1, 1], [1000, 2]] });
});

Deno.test("a zero cost beats the least positive one, in any units", () => {
  assert.deepEqual(stepsOf(profile({ a: [0], b: [1] }, "iterations")), {
    a: [[1, 1]],
    b: [[2, 1]],
  });
  assert.deepEqual(stepsOf(profile({ a: [0, 3e-9], b: [1e-9, 1e-9] })), {
    a: [[1, 1], [3, 2]],
    b: [[1, 1], [2, 2]],
  });
  assert.deepEqual(stepsOf(profile({ a: [0], b: [0] })), { a: [[1, 1]], b: [[1, 1]] });
});

Deno.test("a matrix that nobody solves stays in the denominator and is nobody's win", () => {
  const result = profile({ a: [1, "timeout"], b: [2, "zero-pivot"] });
  assert.equal(result.matrices, 2);
  assert.deepEqual(stepsOf(result), { a: [[1, 1]], b: [[2, 1]] });
});

Deno.test("a configuration that solves nothing keeps its curve, at zero", () => {
  assert.deepEqual(stepsOf(profile({ a: [5, 7], b: ["crashed", "inaccuracy"] })), {
    a: [[1, 2]],
    b: [],
  });
});

Deno.test("a single configuration is at its success rate from the start", () => {
  const result = profile({ a: [5, "timeout", 7] });
  assert.deepEqual([stepsOf(result), result.matrices], [{ a: [[1, 2]] }, 3]);
});

Deno.test("with all successes tied, one failure never becomes a win", () => {
  const { curves: [a, b] } = profile({ a: [1, 1, 1], b: [1, 1, "not-converged"] });
  assert.deepEqual([countAt(a, 1), countAt(b, 1), countAt(b, Number.MAX_VALUE)], [3, 2, 2]);
});

Deno.test("a failure's own time never sets the best time", () => {
  const [results] = tableOf({ a: [10], b: [1] });
  results.configs[1].outcomes[0] = "inaccuracy";
  assert.deepEqual(stepsOf(performanceProfile(results, metricOf(results, "cost"))), {
    a: [[1, 1]],
    b: [],
  });
});

Deno.test("trials not run are counted apart, and a matrix that none was run on is left out", () => {
  const [results, metric] = tableOf({
    a: [1, 1, "timeout", "input-error"],
    b: [2, "unsupported", "missing", "input-error"],
  });
  const counts = (selection) => {
    const { matrices, curves } = performanceProfile(select(results, selection), metric);
    return [matrices, ...curves.map(({ solved, failed, notRun }) => [solved, failed, notRun])];
  };
  assert.deepEqual(counts({}), [3, [2, 1, 0], [1, 0, 2]]);
  assert.deepEqual(counts({ configs: ["b"] }), [3, [1, 0, 2]]);
  assert.deepEqual(counts({ common: true }), [1, [1, 0, 0], [1, 0, 0]]);
});

Deno.test("without the leader, the order of the others can reverse", () => {
  const table = tableOf({ a: [2, 1, 1, 1, 2], b: [1.5, 1.2, 4, 5, 5], c: [1, 2, 2, 20, 20] });
  const wins = ({ curves }) => curves.map((curve) => countAt(curve, 1));
  assert.deepEqual(wins(performanceProfile(...table)), [4, 0, 1]);
  const rest = profileWithoutLeader(...table);
  assert.deepEqual([rest.without, wins(rest)], ["a", [3, 2]]);
});

Deno.test("a data profile counts absolute costs, with no floor", () => {
  const steps = stepsOf(dataProfile(...tableOf({ a: [0, 30, 30, "timeout"] }, "matvecs")));
  assert.deepEqual(steps, { a: [[0, 1], [30, 3]] });
});

Deno.test("fill above the bound is a failure, and hands the win to the next best", () => {
  const [results, metric] = tableOf({ a: [1, 1], b: [2, 2] });
  results.configs[0].values.fill = [10, 10.5];
  const bounded = select(results, { maxFill: 10 });
  assert.deepEqual(bounded.configs[0].outcomes, ["converged", "too-much-fill"]);
  assert.deepEqual(stepsOf(performanceProfile(bounded, metric)), {
    a: [[1, 1]],
    b: [[1, 1], [2, 2]],
  });
});

Deno.test("a configuration that does not record a cost is named, not drawn as failing", () => {
  const result = profile({ a: [1, 2], wall: [null, "timeout"] });
  assert.deepEqual([Object.keys(stepsOf(result)), result.unmeasured], [["a"], ["wall"]]);
});

Deno.test("every curve ends at its solved count, whatever the metric", () => {
  const data = randomRun(30, 4), results = resultsOf(data);
  const solved = data.configs.map(({ name }) =>
    data.trials.filter(({ config, status }) => config === name && status === "converged").length
  );
  for (const metric of sweepMetrics(results)) {
    for (const { curves } of [performanceProfile(results, metric), dataProfile(results, metric)]) {
      assert.deepEqual(curves.map((curve) => countAt(curve, Infinity)), solved);
    }
  }
});

Deno.test("a profile agrees with counting by its definition", () => {
  const column = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant("timeout")), {
    minLength: 6,
    maxLength: 6,
  });
  const property = fc.property(fc.array(column, { minLength: 1, maxLength: 4 }), (columns) => {
    profile({ ...columns }).curves.forEach((curve, c) => {
      for (const tau of [1, 1.5, 2, 3, 4.5, 9]) {
        const within = columns[c].filter((cost, m) =>
          cost !== "timeout" &&
          columns.every((other) => other[m] === "timeout" || cost <= tau * other[m])
        );
        assert.equal(countAt(curve, tau), within.length);
      }
    });
  });
  fc.assert(property, { seed: 1 });
});
