import assert from "node:assert/strict";
import { gridMatrix } from "../support/matrices.ts";
import { attempt } from "../support/trials.ts";

Deno.test("BiCGStab with an exact preconditioner is done at the half step", () => {
  const preconditioner = { method: "iluk", level: 100 };
  const { status, iterations, matvecs } = attempt(gridMatrix(6, 0.3), {
    preconditioner,
    solver: "bicgstab",
  });
  // One product for the half step, and one each for the first and the last residual.
  assert.deepEqual([status, iterations, matvecs], ["converged", 1, 3]);
});

Deno.test("BiCGStab breaks down on a skew-symmetric matrix, and says so", () => {
  const { status, stopReason, x } = attempt([[0, 1], [-1, 0]], { solver: "bicgstab" });
  assert.deepEqual([status, stopReason, ...x], ["not-converged", "breakdown", 0, 0]);
});
