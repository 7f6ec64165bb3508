import assert from "node:assert/strict";
import * as fc from "fast-check";
import { InverseNorms } from "../../../src/precond/crout/inverse_norms.ts";
import {
  assertClose,
  denseMatrices,
  denseSolve,
  QUICK,
  transposed,
} from "../../support/matrices.ts";

const unitLower = (a, f) => a.map((row, i) => row.map((x, j) => j < i ? f(x) : +(i === j)));

function estimates(l, lookAhead) {
  const norms = new InverseNorms(l.length, lookAhead);
  return l.map((_, k) => {
    const estimate = norms.estimate(k), index = [...l.keys()].slice(k + 1);
    norms.add(k, { index, values: index.map((i) => -2 * l[i][k]), count: index.length }, -2);
    return estimate;
  });
}

/** The 1-norms of the rows of L⁻¹. */
const exact = (l) =>
  l.map((_, k) => denseSolve(transposed(l), l.map((_, j) => +(j === k))))
    .map((row) => row.reduce((sum, x) => sum + Math.abs(x), 0));

Deno.test("both estimators bound the norms from below, and are exact for a positive inverse", () => {
  const check = (a, lookAhead) => {
    const l = unitLower(a, (x) => x), m = unitLower(a, (x) => -Math.abs(x)), norms = exact(l);
    assert.ok(estimates(l, lookAhead).every((value, k) => value <= norms[k] * (1 + 1e-12)));
    assertClose(estimates(m, lookAhead), exact(m));
  };
  fc.assert(fc.property(denseMatrices(), fc.boolean(), check), QUICK);
});

Deno.test("the improved estimator sees the growth that the simple one cancels", () => {
  const l = [[1, 0, 0], [0, 1, 0], [5, -5, 1]];
  assert.deepEqual([estimates(l, false)[2], estimates(l, true)[2]], [1, 11]);
});
