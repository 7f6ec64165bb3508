import assert from "node:assert/strict";
import * as fc from "fast-check";
import { toDense } from "../../../src/sparse/mod.ts";
import { gridWithHubs } from "../../support/graphs.ts";
import {
  assertClose,
  denseMatrices,
  gridMatrix,
  QUICK,
  transposed,
} from "../../support/matrices.ts";
import { attempt, denseM, factor } from "../../support/trials.ts";

const iluts = (options) => ({ method: "iluts", droptol: 0, ...options });

/** Equations (6) to (8) on dense arrays, keeping the `lfil` largest products y_j·z_j. */
function borderedProduct(a, lfil) {
  const l = [], u = [], d = [];
  const dot = (x, y) => x.reduce((sum, value, j) => sum + value * d[j] * (y[j] ?? 0), 0);
  a.forEach((row, k) => {
    const y = [], z = [];
    for (let j = 0; j < k; j++) {
      y.push((row[j] - dot(y, u[j])) / d[j]);
      z.push((a[j][k] - dot(z, l[j])) / d[j]);
    }
    const worth = (j) => Math.abs(y[j] * z[j]);
    for (const j of [...y.keys()].sort((i, j) => worth(j) - worth(i)).slice(lfil)) y[j] = z[j] = 0;
    d.push(row[k] - dot(y, z));
    l.push([...y, 1]);
    u.push([...z, 1]);
  });
  return l.map((y) => u.map((z) => dot(y, z)));
}

Deno.test("with no dropping M = A, from the factors of A or of its transpose", () => {
  const property = fc.property(denseMatrices(), fc.boolean(), (a, transpose) => {
    assertClose(denseM(a, iluts(), { transpose }), a);
  });
  fc.assert(property, QUICK);
});

Deno.test("it keeps the pairs that a dense reading of the paper keeps", () => {
  const property = fc.property(denseMatrices({ density: 1 }), fc.nat(4), (a, extra) => {
    assertClose(denseM(a, iluts({ lfil: 2 + extra })), borderedProduct(a, 2 + extra));
  });
  fc.assert(property, QUICK);
});

Deno.test("a symmetric matrix gets a symmetric M with the same diagonal", () => {
  const property = fc.property(denseMatrices({ symmetric: true }), (a) => {
    const m = denseM(a, iluts({ lfil: 2, droptol: 0.02 }));
    assertClose(m, transposed(m));
    assertClose(m.map((row, i) => row[i]), a.map((row, i) => row[i]));
  });
  fc.assert(property, QUICK);
});

Deno.test("a pair goes only when both its entries are within droptol", () => {
  const kept = (a) => factor(a, iluts({ droptol: 0.1 })).nonzeros;
  assert.equal(kept([[10, 0.9], [0.9, 1]]), 2);
  assert.equal(kept([[10, 2], [0.9, 1]]), 4);
  assert.equal(kept([[10, 0.9], [2, 1]]), 4);
});

Deno.test("an additive lfil of 0 stores as many entries as A has", () => {
  const a = gridMatrix(8, 0.3),
    stored = (lfil) => factor(a, iluts({ lfil, additive: true })).nonzeros;
  assert.equal(stored(0), a.values.length);
  assert.ok(stored(1) > stored(0) && stored(1) <= stored(0) + 2 * a.rows);
});

Deno.test("of entries with no mirror image, the largest stay", () => {
  const a = [[1, 0, 0], [0, 1, 0], [2, 5, 1]];
  assertClose(denseM(a, iluts({ lfil: 1 }))[2], [0, 5, 1]);
});

Deno.test("zero pivots are reported by kind, and thresh replaces them", () => {
  assert.throws(() => factor([[0, 1], [1, 0]], iluts()), { row: 0, kind: "structural" });
  assert.throws(() => factor([[1, 2], [2, 4]], iluts()), { row: 1, kind: "numerical" });
  assertClose(denseM([[0, 1], [1, 0]], iluts({ thresh: 0.5 })), [[0.5, 1], [1, 0]]);
});

Deno.test("a shift factors A + shift·I", () => {
  const a = toDense(gridMatrix(4, 0.3));
  const shifted = a.map((row, i) => row.with(i, row[i] + 2));
  assertClose(denseM(a, iluts({ shift: 2 })), shifted);
});

Deno.test("a dense first row and column still give a preconditioner that converges", () => {
  const result = attempt(gridWithHubs(20, [0]), { preconditioner: iluts({ lfil: 5 }) });
  assert.equal(result.status, "converged");
  assert.ok(result.iterations < 30);
});
