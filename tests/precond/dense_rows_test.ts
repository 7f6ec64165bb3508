// The short cuts that keep a dense row from costing O(n) at every step.
import assert from "node:assert/strict";
import { assertClose } from "../support/matrices.ts";
import { attempt, factor } from "../support/trials.ts";

/** Tridiagonal, with a full first row and column. */
function arrow(n) {
  const entry = (i, j) => {
    if (i === j) return 4;
    if (i === 0 || j === 0) return 0.3 + 0.1 * Math.sin(i + 2 * j);
    return Math.abs(i - j) === 1 ? -1 - 0.1 * (i - j) : 0;
  };
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
}

/** M⁻¹b for ILU(0), by dense loops. */
function denseIlu0Solve(a, b) {
  const lu = a.map((row) => [...row]), x = [...b], n = a.length;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) {
      if (a[i][k] === 0) continue;
      x[i] -= (lu[i][k] /= lu[k][k]) * x[k];
      for (let j = k + 1; j < n; j++) if (a[i][j] !== 0) lu[i][j] -= lu[i][k] * lu[k][j];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) x[i] -= lu[i][j] * x[j];
    x[i] /= lu[i][i];
  }
  return x;
}

Deno.test("searching a dense row of U gives the factors of ILU(0)", () => {
  const a = arrow(250), b = a.map((_, i) => Math.cos(i));
  for (const method of ["iluk", { method: "biluk", blockSize: 1 }]) {
    assertClose(factor(a, method).solve(b), denseIlu0Solve(a, b));
  }
});

Deno.test("nbif applies a dense row in full when its updates are above the tolerance", () => {
  const result = attempt(arrow(120), { preconditioner: { method: "nbif", droptol: 0 } });
  assert.deepEqual([result.status, result.iterations], ["converged", 1]);
});
