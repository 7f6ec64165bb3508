import assert from "node:assert/strict";
import * as fc from "fast-check";
import { toDense } from "../../src/sparse/mod.ts";
import {
  assertClose,
  denseMatrices,
  denseSolve,
  gridMatrix,
  QUICK,
  times,
} from "../support/matrices.ts";
import { attempt } from "../support/trials.ts";

const SOLVERS = ["cg", "sqmr"];
const diagonalMatrix = (d) => d.map((x, i) => d.map((_, j) => i === j ? x : 0));

Deno.test("cg and sqmr agree with a dense solve", () => {
  const check = (a, solver, preconditioner) => {
    const b = a.map((_, i) => Math.cos(i));
    assertClose(attempt(a, { solver, preconditioner }, { b }).x, denseSolve(a, b), 1e-6);
  };
  const methods = [fc.constantFrom(...SOLVERS), fc.constantFrom("none", "jacobi", "ilduc")];
  fc.assert(fc.property(denseMatrices({ symmetric: true }), ...methods, check), QUICK);
});

Deno.test("they take as many steps as there are distinct eigenvalues", () => {
  for (const solver of SOLVERS) {
    const { status, iterations } = attempt(diagonalMatrix([1, 1, 2, 2, 5, 5, 5]), { solver });
    assert.deepEqual([status, iterations], ["converged", 3]);
  }
});

Deno.test("a cg iterate's residual is orthogonal to the Krylov space", () => {
  const a = toDense(gridMatrix(5)), b = a.map((_, i) => Math.cos(i));
  const r = times(a, attempt(a, { solver: "cg" }, { b, maxIterations: 3 }).x).map((y, i) =>
    b[i] - y
  );
  assertClose(times([b, times(a, b), times(a, times(a, b))], r), [0, 0, 0]);
});

Deno.test("without a preconditioner, sqmr has the iterates of full GMRES", () => {
  const a = toDense(gridMatrix(6)).map((row, i) => row.with(i, 1.3));
  const x = (solver) => attempt(a, { solver }, { rhs: "random", maxIterations: 8 }).x;
  assertClose(x("sqmr"), x("gmres"));
});

Deno.test("an exact indefinite preconditioner solves in one step, even if rᵀM⁻¹r = 0", () => {
  for (const solver of SOLVERS) {
    const result = attempt([[0, 1], [1, 0]], { solver, preconditioner: "ilduc" }, { b: [1, 0] });
    assert.deepEqual([result.status, result.iterations], ["converged", 1]);
  }
});

Deno.test("a breakdown that nothing cures is reported, with a finite iterate", () => {
  for (const solver of SOLVERS) {
    for (const a of [[[0, 1], [1, 0]], [[0, 0], [0, 1]]]) {
      const { stopReason, residual } = attempt(a, { solver }, { b: [1, 0] });
      assert.deepEqual([stopReason, residual], ["breakdown", 1]);
    }
  }
});
