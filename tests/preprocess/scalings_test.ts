import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bunchScales, maxNormScales, norm2Scales } from "../../src/preprocess/mod.ts";
import { fromDense, normInf, scale, toDense } from "../../src/sparse/mod.ts";
import { fromRows } from "../support/graphs.ts";
import { assertClose, denseMatrices, QUICK, transposed } from "../support/matrices.ts";

function scaled(a, scalesOf) {
  const { rowScale, colScale } = scalesOf(fromDense(a));
  return toDense(scale(fromDense(a), rowScale, colScale));
}

const largest = (row) => Math.max(...row.map(Math.abs));
const onesUnlessEmpty = (a) => a.map((row) => +(largest(row) > 0));
const sparse = (options) => denseMatrices({ dominant: false, density: 0.15, ...options });

Deno.test("2-norm scaling takes the columns first and leaves unit rows", () => {
  assertClose(norm2Scales(fromDense([[3, 0], [4, 2]])).colScale, [1 / 5, 1 / 2]);
  const property = fc.property(sparse(), (a) => {
    assertClose(scaled(a, norm2Scales).map((row) => Math.hypot(...row)), onesUnlessEmpty(a));
  });
  fc.assert(property, QUICK);
});

Deno.test("max-norm scaling leaves a 1 in every row and column, and nothing larger", () => {
  const property = fc.property(sparse(), (a) => {
    const b = scaled(a, maxNormScales);
    assertClose(b.map(largest), onesUnlessEmpty(a));
    assertClose(transposed(b).map(largest), onesUnlessEmpty(transposed(a)));
  });
  fc.assert(property, QUICK);
});

Deno.test("Bunch's scaling equilibrates a symmetric matrix, zero diagonals and all", () => {
  const property = fc.property(sparse({ symmetric: true }), (a) => {
    assertClose(scaled(a, bunchScales).map(largest), onesUnlessEmpty(a));
  });
  fc.assert(property, { ...QUICK, numRuns: 200 });
  assertClose(bunchScales(fromDense([[4, 6], [6, 1]])).rowScale, [1 / 2, 1 / 3]);
});

Deno.test("Bunch's scaling leaves nothing above 1 in an unsymmetric matrix", () => {
  const property = fc.property(sparse(), (a) => largest(scaled(a, bunchScales).flat()) < 1 + 1e-14);
  fc.assert(property, QUICK);
});

Deno.test("Bunch's scales stay finite along a chain of zero diagonals", () => {
  const link = (i) => i % 2 ? 1e-3 : 1e3;
  const a = fromRows(999, (i) => [[i - 1, link(i)], [i, +(i === 0)], [i + 1, link(i + 1)]]);
  const { rowScale } = bunchScales(a);
  assert.ok(rowScale.every((s) => s > 0 && s < Infinity));
  assertClose(normInf(scale(a, rowScale, rowScale).values), 1);
});

Deno.test("every scaling copes with entries near either end of the range of doubles", () => {
  for (const scalesOf of [norm2Scales, maxNormScales, bunchScales]) {
    for (const size of [1e300, 1e-300]) {
      assertClose(scaled([[0, size], [size, 0]], scalesOf), [[0, 1], [1, 0]]);
    }
    assert.ok(scaled([[5e-324, 0], [0, 1.7e308]], scalesOf).flat().every(Number.isFinite));
  }
});
