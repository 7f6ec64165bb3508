import assert from "node:assert/strict";
import { SparseAccumulator } from "../../../src/precond/shared/sparse_accumulator.ts";
import { fromDense } from "../../../src/sparse/mod.ts";

Deno.test("an accumulator lists each position once, even one that cancels, until cleared", () => {
  const w = new SparseAccumulator(4);
  w.add(3, 2);
  w.addScaled(-2, fromDense([[0, 5, 0, 1]]), 0, 2);
  assert.deepEqual([...w.index.subarray(0, w.count)], [3, 1]);
  assert.deepEqual([w.get(0), w.get(1), w.get(3), w.has(0), w.has(3)], [0, -10, 0, false, true]);
  w.clear();
  w.add(1, 7);
  assert.deepEqual([w.count, w.get(1), w.has(3)], [1, 7, false]);
});
