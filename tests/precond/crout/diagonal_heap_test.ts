import assert from "node:assert/strict";
import * as fc from "fast-check";
import { DiagonalHeap } from "../../../src/precond/crout/diagonal_heap.ts";
import { QUICK } from "../../support/matrices.ts";

Deno.test("the heap yields the first entry of largest magnitude, however entries change", () => {
  const numbers = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, size: "medium" });
  const check = (start, changes) => {
    const d = [...start], live = [...d.keys()], heap = new DiagonalHeap(Float64Array.from(d));
    for (let t = 0; live.length > 0; t++) {
      const row = live[(7 * t) % live.length], change = changes[t % changes.length];
      heap.add(row, change);
      d[row] += change;
      live.sort((i, j) => Math.abs(d[j]) - Math.abs(d[i]) || i - j);
      assert.equal(heap.pop(), live.shift());
    }
  };
  fc.assert(fc.property(numbers, numbers, check), QUICK);
});
