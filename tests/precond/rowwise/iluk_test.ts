import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose, denseMatrices, gridMatrix, QUICK } from "../../support/matrices.ts";
import { attempt, denseM, factor } from "../../support/trials.ts";

/** Whether a path of at most level + 1 edges leads from i to j through lower-numbered nodes. */
function hasFillPath(a, i, j, level) {
  let reached = [i];
  for (let edges = 1; edges <= level + 1; edges++) {
    if (reached.some((k) => a[k][j] !== 0)) return true;
    reached = [...a.keys()].filter((next) =>
      next < Math.min(i, j) && reached.some((k) => a[k][next] !== 0)
    );
  }
  return false;
}

Deno.test("ILU(k) keeps the positions with short fill paths, and matches A on them", () => {
  fc.assert(
    fc.property(denseMatrices({ density: 0.15 }), fc.nat(3), (a, level) => {
      const kept = a.flatMap((row, i) =>
        [...row.keys()].filter((j) => hasFillPath(a, i, j, level)).map((j) => [i, j])
      );
      assert.equal(factor(a, { method: "iluk", level }).nonzeros, kept.length);
      const m = denseM(a, { method: "iluk", level });
      assertClose(kept.map(([i, j]) => m[i][j]), kept.map(([i, j]) => a[i][j]));
    }),
    QUICK,
  );
});

Deno.test("ILU(0) fills a diagonal that is missing from the pattern", () => {
  const { status, iterations, fill } = attempt([[2, 1], [1, 0]], { preconditioner: "iluk" });
  assert.deepEqual([status, iterations, fill], ["converged", 1, 4 / 3]);
});

Deno.test("a zero pivot is structural if nothing reached it, and numerical if it cancelled", () => {
  for (const preconditioner of ["iluk", "ilut"]) {
    const stop = (a) =>
      ((r) => [r.status, r.pivotRow, r.pivotKind])(attempt(a, { preconditioner }));
    assert.deepEqual(stop([[0, 1], [1, 0]]), ["zero-pivot", 1, "structural"]);
    assert.deepEqual(stop([[1, 0, 1], [1, 0, 0], [0, 1, 1]]), ["zero-pivot", 2, "structural"]);
    assert.deepEqual(stop([[1, 2], [2, 4]]), ["zero-pivot", 2, "numerical"]);
    assert.deepEqual(stop([[1, 0, 1], [0, -1, 1], [1, 1, 0]]), ["zero-pivot", 3, "numerical"]);
  }
});

Deno.test("the statistics are those of factors worked out by hand", () => {
  // L = [1 0; 8 1], U = [0.5 1; 0 −2], and A⁻¹e = (−5, 3.5).
  assert.deepEqual(factor([[0.5, 1], [4, 6]], "iluk").statistics(), {
    condest: 5,
    invPivot: 2,
    maxEntry: 8,
  });
});

Deno.test("ILU(0) of a five-point matrix has fill 1", () => {
  assert.equal(attempt(gridMatrix(7), { preconditioner: "iluk" }).fill, 1);
});
