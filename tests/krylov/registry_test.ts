// What must hold for every solver.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { copy, scaleVector, Workspace } from "../../src/kernels/mod.ts";
import { Iteration } from "../../src/krylov/iteration.ts";
import { SOLVERS } from "../../src/krylov/registry.ts";
import { multiply, norm2, toDense } from "../../src/sparse/mod.ts";
import { assertClose, denseMatrices, denseSolve, gridMatrix, QUICK } from "../support/matrices.ts";
import { attempt } from "../support/trials.ts";

for (const method of SOLVERS) {
  const solver = method.name, test = (name, body) => Deno.test(`${solver}: ${name}`, body);

  test("agrees with dense elimination", () => {
    fc.assert(
      fc.property(denseMatrices({ symmetric: method.symmetric }), (a) => {
        const b = a.map((_, i) => Math.sin(i + 1));
        const { status, x } = attempt(a, { solver, preconditioner: "jacobi" }, {
          b,
          tolerance: 1e-12,
        });
        assert.equal(status, "converged");
        assertClose(x, denseSolve(a, b), 1e-9);
      }),
      QUICK,
    );
  });

  test("solves 2I, and a 1 × 1 matrix, in one step", () => {
    for (const a of [[[2, 0, 0], [0, 2, 0], [0, 0, 2]], [[5]]]) {
      const { status, iterations, x } = attempt(a, { solver });
      assert.deepEqual([status, iterations], ["converged", 1]);
      assertClose(x, a.map(() => 1), 1e-15);
    }
  });

  test("takes no step when b = 0", () => {
    const { status, iterations, residual, x } = attempt([[2, 1], [1, 3]], { solver }, {
      b: [0, 0],
    });
    assert.deepEqual([status, iterations, residual, ...x], ["converged", 0, 0, 0, 0]);
  });

  test("fails on an inconsistent singular system, with a finite iterate", () => {
    const systems = [
      [[[1, 1], [1, 1]], [1, 2]],
      [[[1, 0], [0, 0]], [1, 1]],
      [[[0, 0], [0, 0]], [1, 1]],
      [[[1, 2, 3], [2, 4, 6], [3, 6, 10]], [1, 1, 1]],
      [[[1, -1, 0], [-1, 2, -1], [0, -1, 1]], [1, 2, 4]],
    ];
    for (const [a, b] of systems) {
      const { status, stopReason, x, residual } = attempt(a, { solver }, { b });
      assert.equal(status, "not-converged");
      assert.notEqual(stopReason, "converged");
      assert.ok(x.every(Number.isFinite) && residual > 0.1, `${x} ${residual}`);
    }
  });

  test("stops at exactly the iteration limit", () => {
    for (const maxIterations of [0, 1, 7]) {
      const { iterations, stopReason } = attempt(gridMatrix(12), { solver }, { maxIterations });
      assert.deepEqual([iterations, stopReason], [maxIterations, "limit"]);
    }
  });

  test("is indifferent to the scale of b", () => {
    const a = toDense(gridMatrix(5)),
      steps = attempt(a, { solver }, { b: a.map(() => 1) }).iterations;
    for (const unit of [1e-200, 1e200]) {
      const { status, iterations } = attempt(a, { solver }, { b: a.map(() => unit) });
      assert.deepEqual([status, iterations], ["converged", steps]);
    }
  });

  test("goes on when its estimate has drifted from the true residual", () => {
    const space = new Workspace(),
      a = gridMatrix(8),
      b = space.vector(64).fill(1),
      x = space.vector(64);
    const m = { apply: (r, z) => copy(space, r, z) };
    const iteration = new Iteration({
      space,
      a: space.copyMatrix(a),
      m,
      b,
      x,
      target: 1e-7,
      maxIterations: 500,
    });
    // Products that are 0.1% off lead the recurrence to the solution of another system.
    const exact = iteration.multiply.bind(iteration);
    iteration.multiply = (v, w) => (exact(v, w), scaleVector(space, 1.001, w, w));
    assert.equal(method.solve(iteration, method.options.parse({})), "converged");
    assert.ok(
      iteration.estimates.slice(0, -1).some((estimate) => estimate <= 1e-7),
      "it never drifted",
    );
    assert.ok(norm2(multiply(a, x).map((value) => value - 1)) <= 1e-7);
  });

  test("reports an overflowing preconditioner, with a finite iterate", () => {
    const space = new Workspace(), x = space.vector(9), m = { apply: (_, z) => z.fill(Infinity) };
    const system = { space, a: space.copyMatrix(gridMatrix(3)), m, b: space.vector(9).fill(1), x };
    const iteration = new Iteration({ ...system, target: 1e-8, maxIterations: 50 });
    assert.equal(method.solve(iteration, method.options.parse({})), "non-finite");
    assert.ok(x.every(Number.isFinite));
  });
}
