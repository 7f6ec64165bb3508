import assert from "node:assert/strict";
import * as fc from "fast-check";
import { columnPostorder } from "../../../src/precond/supernodal/postorder.ts";
import { fromDense } from "../../../src/sparse/mod.ts";
import { denseMatrices, QUICK } from "../../support/matrices.ts";

/** Each column's parent, by symbolic Cholesky factorization of AᵀA; −1 for a root. */
function parents(columns) {
  const meet = columns.map((x) => columns.map((y) => x.some((value, i) => value && y[i])));
  return meet.map((row, j) => {
    const parent = row.indexOf(true, j + 1);
    if (parent >= 0) row.forEach((filled, k) => meet[parent][k] ||= filled);
    return parent;
  });
}

Deno.test("each subtree of the column tree is consecutive and ends at its root", () => {
  fc.assert(
    fc.property(denseMatrices({ density: 0.08, dominant: false }), (columns) => {
      const parent = parents(columns), order = [...columnPostorder(fromDense(columns))];
      const isUnder = (j, root) => j === root || (j >= 0 && isUnder(parent[j], root));
      assert.deepEqual(order.toSorted((i, j) => i - j), [...parent.keys()]);
      order.forEach((root, place) => {
        const subtree = order.filter((j) => isUnder(j, root));
        assert.deepEqual(order.slice(place + 1 - subtree.length, place + 1), subtree);
      });
    }),
    QUICK,
  );
});
