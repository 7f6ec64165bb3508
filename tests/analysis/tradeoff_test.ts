import assert from "node:assert/strict";
import { familyOf } from "../../src/analysis/results.ts";
import { tradeoffs } from "../../src/analysis/tradeoff.ts";
import { tableOf } from "../support/reports.ts";

Deno.test("a family keeps the options that are not numbers", () => {
  assert.equal(
    familyOf("ilut droptol=1e-7 lfil=10 ordering=rcm bicgstab"),
    "ilut ordering=rcm bicgstab",
  );
  assert.equal(familyOf("ilutp:lfil=30,permtol=0.1"), "ilutp");
  assert.equal(familyOf("k=1"), "k=1");
});

Deno.test("the points of a sweep are means over the matrices that all of them solved", () => {
  const [results, metric] = tableOf({
    "ilu k=2": [2, 8, 999],
    "ilu k=1": [10, 40, "inaccuracy"],
    "ilu k=0": ["zero-pivot", "zero-pivot", "zero-pivot"],
  }, "iterations");
  results.configs.forEach(({ values }, c) => values.fill = [[4, 9, 99], [1, 4, 9], [1, 1, 1]][c]);
  const [{ family, matrices, points }] = tradeoffs(results, metric);
  assert.deepEqual([family, matrices], ["ilu", 2]);
  assert.deepEqual(points.map(({ fill, cost }) => [+fill.toFixed(9), +cost.toFixed(9)]), [[2, 20], [
    6,
    4,
  ]]);
});
