import assert from "node:assert/strict";
import * as fc from "fast-check";
import { toDense } from "../../../src/sparse/mod.ts";
import {
  assertClose,
  denseMatrices,
  gridMatrix,
  QUICK,
  transposed,
} from "../../support/matrices.ts";
import { attempt, denseM, factor } from "../../support/trials.ts";

const nbif = (options) => ({ method: "nbif", ...options });
const AS_GIVEN = { matching: false };

/** L·D·U from Algorithm 3.1 in dense arrays, for S = I. v[k] and z[k] are columns of V and Z. */
function denseNbif(a, dropv, withZ) {
  const all = [...a.keys()], zeros = () => a.map((row) => row.map(() => 0));
  const sides = [a, transposed(a)].map((a) => ({ a, v: zeros(), z: zeros(), d: [], squares: [] }));
  const pairs = [sides, sides.toReversed()];
  for (const k of all) {
    for (const [{ a, v, z, d, squares }, twin] of pairs) {
      v[k] = all.map((j) => j < k ? 0 : a[k][j] - (j === k));
      z[k][k] = 1;
      for (let i = 0; i < k; i++) {
        const zi = withZ ? z[i] : all.map((j) => j < i ? -twin.v[i][j] : +(j === i));
        const l = all.reduce((sum, j) => sum + a[k][j] * zi[j], 0) / d[i];
        for (const j of all) {
          if (j < i) v[k][j] -= twin.v[i][k] / twin.d[i] * v[i][j];
          if (j >= k) v[k][j] -= l * v[i][j];
          z[k][j] -= v[i][k] / d[i] * z[i][j];
        }
        v[k][i] += l;
      }
      d[k] = v[k][k] + 1;
      for (const j of all.slice(k + 1)) squares[j] = (squares[j] ?? 0) + (v[k][j] / d[k]) ** 2;
    }
    for (const side of sides) side.inverseNorm = Math.hypot(1, ...side.v[k].slice(0, k));
    for (const [{ v, z, d }, twin] of pairs) {
      const weight = (j) => j < k ? Math.sqrt(1 + (twin.squares[j] ?? 0)) : twin.inverseNorm / d[k];
      v[k] = v[k].map((x, j) => j === k || Math.abs(x * weight(j)) > dropv ? x : 0);
      z[k] = z[k].map((x, j) => j === k || Math.abs(x) > dropv ? x : 0);
    }
  }
  const [u, l] = sides.map(({ v, d }) => (k, j) => j > k ? v[k][j] / d[k] : +(j === k));
  const entry = (i, j) => all.reduce((sum, k) => sum + l(k, i) * sides[0].d[k] * u(k, j), 0);
  return all.map((i) => all.map((j) => entry(i, j)));
}

Deno.test("with no dropping, nbif gives M = A for any S, with Z and without", () => {
  const check = (a, withZ, s, sScale) =>
    assertClose(denseM(a, nbif({ droptol: 0, withZ, s, sScale })), a);
  const scales = [fc.constantFrom(0.01, 1, 100), fc.constantFrom("row", "none")];
  fc.assert(fc.property(denseMatrices(), fc.boolean(), ...scales, check), QUICK);
});

Deno.test("with dropping, the sparse nbif gives the factors of the dense algorithm", () => {
  const check = (a, droptol, withZ, s) => {
    const m = denseM(a, nbif({ droptol, withZ, s, rowLimit: 100 }), AS_GIVEN);
    assertClose(m, denseNbif(a, droptol, withZ));
  };
  const options = [fc.constantFrom(0.003, 0.03), fc.boolean(), fc.constantFrom(1, 7)];
  fc.assert(fc.property(denseMatrices(), ...options, check), QUICK);
  check(toDense(gridMatrix(6, 0.37)), 0.04, true, 1);
  check(toDense(gridMatrix(6, 0.37)), 0.04, false, 1);
});

Deno.test("factorError is the distance of M from A, and each bound on storage raises it", () => {
  const a = toDense(gridMatrix(6, 0.5)), options = { droptol: 1e-12, rowLimit: 36 };
  const error = (more) =>
    factor(a, nbif({ ...options, measureError: true, ...more }), AS_GIVEN).details.factorError;
  assert.ok(error({}) < 1e-10);
  for (const bound of [{ rowLimit: 2 }, { inverseLimit: 2 }, { dropzRatio: 1e11 }]) {
    const m = denseM(a, nbif({ ...options, ...bound }), AS_GIVEN).flat();
    const distance = Math.hypot(...a.flat().map((x, p) => x - m[p])) / Math.hypot(...a.flat());
    assert.ok(distance > 1e-3);
    assertClose(error(bound), distance);
  }
});

Deno.test("S follows the rows, so that a tiny matrix is not lost beside it", () => {
  const a = [[2e-30, 1e-30], [1e-30, 3e-30]];
  const status = (sScale) =>
    attempt(a, { preconditioner: nbif({ sScale }), preprocess: AS_GIVEN }).status;
  assert.deepEqual([status("row"), status("none")], ["converged", "zero-pivot"]);
});

Deno.test("nbif needs its matching for a zero diagonal", () => {
  const a = [[0, 1], [1, 0]];
  assert.equal(attempt(a, { preconditioner: "nbif" }).status, "converged");
  assert.equal(
    attempt(a, { preconditioner: "nbif", preprocess: AS_GIVEN }).pivotKind,
    "structural",
  );
});
