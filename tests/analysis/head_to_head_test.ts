import assert from "node:assert/strict";
import { headToHead } from "../../src/analysis/head_to_head.ts";
import { tableOf } from "../support/reports.ts";

Deno.test("head to head puts each matrix in exactly one class", () => {
  const [{ configs: [a, b] }, metric] = tableOf({
    a: [1, 1, 2, 3, 4, "timeout", "timeout", 5],
    b: [8, 4, 1, 3, "crashed", 6, "timeout", "unsupported"],
  });
  const { pairs: _, meanRatio, ...counts } = headToHead(a, b, metric);
  assert.deepEqual(counts, {
    firstCheaper: 2,
    secondCheaper: 1,
    tied: 1,
    onlyFirst: 1,
    onlySecond: 1,
    neither: 1,
    notRun: 1,
  });
  assert.equal(meanRatio.toFixed(12), "0.500000000000");
});
