import assert from "node:assert/strict";
import * as fc from "fast-check";
import { toDense } from "../../../src/sparse/mod.ts";
import {
  assertClose,
  denseMatrices,
  gridMatrix,
  QUICK,
  randomDense,
  transposed,
} from "../../support/matrices.ts";
import { attempt, denseM, factor } from "../../support/trials.ts";

const iluc = (options) => ({ method: "iluc", ...options });
const rowSums = (a) => a.map((row) => row.reduce((sum, x) => sum + x, 0));

/** L·U by dense right-looking elimination, which keeps the `lfil` largest of each row and column. */
function rightLooking(a, lfil) {
  const s = a.map((row) => [...row]), m = a.map((row) => row.map(() => 0));
  const thin = (x, k) => {
    const least = x.slice(k + 1).map(Math.abs).sort((p, q) => q - p)[lfil] ?? 0;
    return x.map((value, j) => j === k || (j > k && Math.abs(value) > least) ? value : 0);
  };
  for (const k of a.keys()) {
    const u = thin(s[k], k), l = thin(s.map((row) => row[k] / u[k]), k);
    l.forEach((li, i) => u.forEach((uj, j) => (s[i][j] -= li * uj, m[i][j] += li * uj)));
  }
  return m;
}

Deno.test("iluc gives the factors of right-looking elimination with the same dropping", () => {
  const check = (a, lfil) =>
    assertClose(denseM(a, iluc({ lfil, droptol: 0 })), rightLooking(a, lfil));
  fc.assert(fc.property(denseMatrices(), fc.constantFrom(0, 1, 3, 30), check), QUICK);
});

Deno.test("compensation keeps the row sums, or the column sums, under either dropping", () => {
  const check = (a, dropping) => {
    const m = (compensation) => denseM(a, iluc({ lfil: 2, droptol: 0.05, dropping, compensation }));
    assertClose(rowSums(m("row")), rowSums(a));
    assertClose(rowSums(transposed(m("column"))), rowSums(transposed(a)));
  };
  fc.assert(fc.property(denseMatrices(), fc.constantFrom("standard", "inverse"), check), QUICK);
  const a = toDense(gridMatrix(4, 0.3));
  assert.throws(() => assertClose(rowSums(denseM(a, iluc({ lfil: 2 }))), rowSums(a)));
});

Deno.test("inverse dropping keeps a small entry only where the inverse factor is large", () => {
  // Row 2 of L⁻¹ is (−growth, 1, 0), and the entry at stake is L[3][2].
  const lower = (growth) => [[1, 0, 0], [growth, 1, 0], [0, 0.01, 1]];
  for (const shape of [lower, (growth) => transposed(lower(growth))]) {
    const count = (growth) =>
      factor(shape(growth), iluc({ droptol: 0.1, dropping: "inverse" })).nonzeros;
    assert.deepEqual([count(8), count(10)], [4, 5]);
  }
});

Deno.test("fill sets lfil in proportion to the entries of A", () => {
  const a = randomDense(20, 1, { density: 1 });
  const count = (options) => factor(a, iluc({ droptol: 0, ...options })).nonzeros;
  assert.equal(count({ fill: 0.39, lfil: 100 }), count({ lfil: 3 }));
});

Deno.test("iluc reports where a pivot is zero, and of which kind", () => {
  const stop = (a) => {
    const { status, pivotRow, pivotKind } = attempt(a, { preconditioner: iluc({ droptol: 0 }) });
    return [status, pivotRow, pivotKind];
  };
  assert.deepEqual(stop([[0, 1], [1, 0]]), ["zero-pivot", 1, "structural"]);
  assert.deepEqual(stop([[1, 1], [1, 1]]), ["zero-pivot", 2, "numerical"]);
});
