import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Workspace } from "../../../src/kernels/mod.ts";
import { ilduc as method } from "../../../src/precond/crout/ilduc.ts";
import { SymmetricElimination } from "../../../src/precond/crout/symmetric_elimination.ts";
import { fromDense } from "../../../src/sparse/mod.ts";
import {
  assertClose,
  denseMatrices,
  gridMatrix,
  QUICK,
  randomDense,
  transposed,
} from "../../support/matrices.ts";
import { attempt, denseM, factor } from "../../support/trials.ts";

const ilduc = (options) => ({ method: "ilduc", ...options });
const EXACT = { fill: 1000, droptol: 0 };
const AS_GIVEN = { scaling: "none", ordering: "natural" };
const updates = fc.constantFrom("all", "kept");
const pivotings = fc.constantFrom("none", "diagonal", "bunch-kaufman");

/** Sparse, nonsingular and of zero diagonal: it pairs row i with row n − 1 − i. */
const hollow = fc.tuple(fc.integer({ min: 2, max: 12 }), fc.nat()).map(([half, seed]) =>
  randomDense(2 * half, seed, { symmetric: true, dominant: false })
    .map((row, i) => row.map((x, j) => i === j ? 0 : i + j === 2 * half - 1 ? 1.5 + x : x))
);

Deno.test("with no dropping, every pivoting gives M = A for a definite matrix", () => {
  const check = (a, pivoting, diagonalUpdate) =>
    assertClose(denseM(a, ilduc({ ...EXACT, pivoting, diagonalUpdate })), a);
  fc.assert(fc.property(denseMatrices({ symmetric: true }), pivotings, updates, check), QUICK);
});

Deno.test("with no dropping, Bunch-Kaufman gives M = A when the whole diagonal is zero", () => {
  const check = (a, diagonalUpdate) =>
    assertClose(denseM(a, ilduc({ ...EXACT, diagonalUpdate })), a, 1e-8);
  fc.assert(fc.property(hollow, updates, check), QUICK);
});

Deno.test("only Bunch-Kaufman factors [[0, 1], [1, 0]], at any scale", () => {
  for (const x of [1, 1e-200, 1e200]) {
    assertClose(factor([[0, x], [x, 0]], "ilduc", AS_GIVEN).solve([x, 2 * x]), [2, 1]);
  }
  for (const pivoting of ["none", "diagonal"]) {
    const result = attempt([[0, 1], [1, 0]], { preconditioner: ilduc({ pivoting }) });
    assert.deepEqual([result.status, result.pivotKind], ["zero-pivot", "structural"]);
  }
});

Deno.test("Bunch-Kaufman takes each of its four pivots where the rule says", () => {
  const pivots = (a) => {
    const m = factor(a, ilduc(EXACT), AS_GIVEN);
    return [m.details.twoByTwoPivots, m.statistics().invPivot];
  };
  assertClose(pivots([[0.7, 1], [1, 5]]), [0, 1 / 0.7]);
  assertClose(pivots([[0.1, 1, 0], [1, 50, 8], [0, 8, 9]]), [0, 10]);
  assertClose(pivots([[0.6, 1], [1, 5]]), [0, 1 / 0.4]);
  assertClose(pivots([[0.6, 1], [1, 0.5]]), [1, 1 / 0.7]);
});

Deno.test("diagonal pivoting follows the diagonal as elimination changes it", () => {
  // Row 2 is second largest in A, but zero once row 1 is eliminated.
  const a = [[16, 8, 0], [8, 4, 1], [0, 1, 2]];
  for (const diagonalUpdate of ["all", "kept"]) {
    assertClose(denseM(a, ilduc({ pivoting: "diagonal", diagonalUpdate }), AS_GIVEN), a);
  }
  const unpivoted = { preconditioner: ilduc({ pivoting: "none" }), preprocess: AS_GIVEN };
  assert.equal(attempt(a, unpivoted).pivotRow, 2);
});

Deno.test("M stays symmetric when entries are dropped", () => {
  const check = (a, pivoting, diagonalUpdate) => {
    const m = denseM(a, ilduc({ fill: 0.7, droptol: 0.1, pivoting, diagonalUpdate }));
    assertClose(m, transposed(m));
  };
  fc.assert(fc.property(denseMatrices({ symmetric: true }), pivotings, updates, check), QUICK);
});

Deno.test("a dropped entry still makes a pivot, unless only kept ones update the diagonal", () => {
  const status = (diagonalUpdate) =>
    attempt([[2, 1], [1, 0]], {
      preconditioner: ilduc({ droptol: 1, diagonalUpdate }),
      preprocess: AS_GIVEN,
    }).status;
  assert.deepEqual([status("all"), status("kept")], ["converged", "zero-pivot"]);
});

Deno.test("fill counts both triangles, and storedEntries one", () => {
  const a = [[2, 1, 0], [1, 2, 1], [0, 1, 2]];
  const { fill, details } = attempt(a, { preconditioner: "ilduc" });
  assert.deepEqual([fill, details.storedEntries], [1, 5]);
  assert.equal(attempt(gridMatrix(3, 0), { preconditioner: ilduc({ fill: 0.1 }) }).fill, 9 / 33);
});

Deno.test("a dense row that every step consults is not read at every step", () => {
  const n = 1500, a = Array.from({ length: n }, () => new Array(n).fill(0));
  for (let i = 0; i < n - 1; i++) [a[i][i], a[i][n - 1], a[n - 1][i]] = [0.1, 1, 1];
  a[n - 2][n - 1] = a[n - 1][n - 2] = 10;
  const { load } = SymmetricElimination.prototype;
  let read = 0;
  SymmetricElimination.prototype.load = function (j, w) {
    load.call(this, j, w);
    read += w.count;
  };
  try {
    method.setup(fromDense(a), method.options.parse({}), new Workspace());
  } finally {
    SymmetricElimination.prototype.load = load;
  }
  assert.ok(read > n && read < 10 * n, `${read} entries read`);
});
