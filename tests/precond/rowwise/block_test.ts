import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  assertClose,
  denseMatrices,
  QUICK,
  randomDense,
  transposed,
} from "../../support/matrices.ts";
import { denseM, factor } from "../../support/trials.ts";

const blockSizes = fc.integer({ min: 1, max: 7 });
const EXACT = [{ method: "biluk", level: 99 }, { method: "bilut", lfil: 99, droptol: 0 }];

for (const exact of EXACT) {
  Deno.test(`${exact.method} with no dropping gives M = A, whatever the block size`, () => {
    const property = fc.property(denseMatrices(), blockSizes, fc.boolean(), (a, b, transpose) => {
      assertClose(denseM(a, { ...exact, blockSize: b }, { transpose }), a);
    });
    fc.assert(property, QUICK);
  });

  Deno.test(`${exact.method} pivots within a block`, () => {
    const a = [[0, 1, 2], [1, 0, 0], [0, 3, 1]];
    assertClose(denseM(a, { ...exact, blockSize: 2 }), a);
  });

  Deno.test(`${exact.method} reports a singular block by row and kind`, () => {
    const fails = (a, row, kind) =>
      assert.throws(() => factor(a, { ...exact, blockSize: 2 }), { row, kind });
    fails([[1, 2], [2, 4]], 1, "numerical");
    fails([[1, 0, 1], [1, 0, 0], [0, 1, 0]], 1, "structural");
    fails([[1, 0, 1], [0, 1, 0], [0, 1, 0]], 2, "structural");
    fails([[1, 0, 1], [0, 1, 0], [1, 0, 1]], 2, "numerical");
  });
}

Deno.test("blocks of one entry give the pointwise factors and statistics", () => {
  const property = fc.property(denseMatrices(), fc.nat(2), (a, k) => {
    for (
      const point of [{ method: "iluk", level: k }, { method: "ilut", lfil: 2 * k, droptol: .02 }]
    ) {
      const measure = (method) => {
        const m = factor(a, method);
        return [m.nonzeros, Object.values(m.statistics()), m.solve(a[0])];
      };
      assertClose(measure({ ...point, method: `b${point.method}`, blockSize: 1 }), measure(point));
    }
  });
  fc.assert(property, QUICK);
});

Deno.test("block ILU(0) agrees with A on every block that A has", () => {
  const property = fc.property(denseMatrices({ density: 0.08 }), blockSizes, (a, b) => {
    const m = denseM(a, { method: "biluk", blockSize: b });
    const block = (x, i, j) => x.slice(i, i + b).flatMap((row) => row.slice(j, j + b));
    for (let i = 0; i < a.length; i += b) {
      for (let j = 0; j < a.length; j += b) {
        if (block(a, i, j).some(Boolean)) assertClose(block(m, i, j), block(a, i, j), 1e-8);
      }
    }
  });
  fc.assert(property, QUICK);
});

Deno.test("BILUT ranks blocks by Frobenius norm, not by their largest entry", () => {
  const a = Array.from({ length: 6 }, (_, i) => new Array(6).fill(0).with(i, 1));
  a[4] = [3, 0, 2, 2, 1, 0];
  a[5] = [0, 0, 2, 2, 0, 1];
  assertClose(denseM(a, { method: "bilut", blockSize: 2, lfil: 1 })[4], [0, 0, 2, 2, 1, 0]);
});

Deno.test("the padding of a short last block is not counted as fill", () => {
  const full = randomDense(7, 1, { density: 1 });
  for (const blockSize of [3, 7, 20]) {
    assert.equal(factor(full, { method: "biluk", blockSize }).nonzeros, 49);
  }
});

Deno.test("thresh raises small singular values and keeps the singular vectors", () => {
  const reflection = (v) => {
    const square = v.reduce((sum, x) => sum + x * x, 0);
    return v.map((x, i) => v.map((y, j) => +(i === j) - 2 * x * y / square));
  };
  const property = fc.property(fc.integer({ min: 2, max: 8 }), fc.nat(), (n, seed) => {
    const [u, v] = randomDense(n, seed, { density: 1, dominant: false }).map(reflection);
    const withValues = (sigma) =>
      u.map((row) =>
        transposed(v).map((col) => row.reduce((s, x, k) => s + x * sigma(k) * col[k], 0))
      );
    const m = denseM(withValues((k) => 5 / 3 ** k), { method: "biluk", blockSize: 8, thresh: 0.1 });
    assertClose(m, withValues((k) => Math.max(5 / 3 ** k, 0.5)));
  });
  fc.assert(property, QUICK);
});

Deno.test("thresh mends and counts a singular block, but cannot mend an empty one", () => {
  const method = { method: "bilut", blockSize: 2, thresh: 0.25 }, a = [[0, 4], [0, 0]];
  assertClose(denseM(a, method).flat().map(Math.abs), [0, 4, 1, 0]);
  assert.deepEqual(factor(a, method).details, { perturbedPivots: 1 });
  assert.deepEqual(factor([[2, 1], [1, 2]], method).details, { perturbedPivots: 0 });
  assert.throws(() => factor([[1, 0, 0], [0, 1, 0], [0, 0, 0]], method), { row: 2 });
});
