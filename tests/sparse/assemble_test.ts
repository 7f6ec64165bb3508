import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assemble, assembleInPlace, toDense } from "../../src/sparse/mod.ts";
import { QUICK } from "../support/matrices.ts";

// Few rows and many entries give the long rows that are sorted another way.
const cases = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 40 })).chain((
  [n, used],
) =>
  fc.record({
    n: fc.constant(n),
    entries: fc.array(
      fc.tuple(
        fc.nat(Math.min(n, used) - 1),
        fc.nat(n - 1),
        fc.double({ min: 1, max: 1e17, noNaN: true }),
      ),
      { maxLength: 600, size: "max" },
    ),
  })
);

function check({ n, entries }, mirror, build) {
  const expected = Array.from({ length: n }, () => new Array(n).fill(0));
  for (const [i, j, x] of entries) {
    expected[i][j] += x;
    if (i !== j && mirror) expected[j][i] += mirror * x;
  }
  const a = build({
    rows: n,
    cols: n,
    rowIndex: Int32Array.from(entries, ([i]) => i),
    colIndex: Int32Array.from(entries, ([, j]) => j),
    values: Float64Array.from(entries, ([, , x]) => x),
  });
  assert.deepEqual(toDense(a), expected);
  for (let i = 0; i < n; i++) {
    const row = [...a.colIndex.subarray(a.rowStart[i], a.rowStart[i + 1])];
    assert.ok(row.every((j, k) => k === 0 || row[k - 1] < j));
  }
}

Deno.test("assembly sorts rows and sums repeats in their given order, mirrored or not", () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(-1, 0, 1), (input, mirror) => {
      check(input, mirror, (triplets) => assemble(triplets, mirror));
    }),
    QUICK,
  );
});

Deno.test("assembly in place gives the same matrix", () => {
  fc.assert(fc.property(cases, (input) => check(input, 0, assembleInPlace)), QUICK);
});
