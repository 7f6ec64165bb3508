// Bru, Marín, Mas and Tůma's Table 2 and Figure 4.1.
import assert from "node:assert/strict";
import { readMatrixFile } from "../../src/formats/mod.ts";
import { assertClose } from "../support/matrices.ts";
import { matrixPath } from "../support/shared.ts";
import { attempt, factor } from "../support/trials.ts";

Deno.test("Table 2: NBIF and ILU-ID on epb3, near the published sizes and steps", async () => {
  const { matrix } = await readMatrixFile(matrixPath("epb3"));
  const rows = [
    [{ method: "nbif", droptol: 0.06 }, 0.99, 83],
    [{ method: "iluc", dropping: "inverse", lfil: 1e9, droptol: 0.15 }, 1.06, 120],
  ];
  for (const [preconditioner, size, steps] of rows) {
    const input = { preconditioner, preprocess: { matching: true }, solver: "bicgstab" };
    const { status, fill, iterations } = attempt(matrix, input);
    assert.equal(status, "converged");
    assertClose(fill, size, 0.1, "size");
    assert.ok(iterations <= 1.5 * steps, `${iterations} steps`);
  }
});

Deno.test("Figure 4.1: on olm100 Z makes NBIF accurate, and a huge s spoils it", async () => {
  const { matrix } = await readMatrixFile(matrixPath("olm100"));
  const error = (s, withZ) => {
    const nbif = { method: "nbif", droptol: 0, s, sScale: "none", withZ, measureError: true };
    return factor(matrix, nbif, { matching: false }).details.factorError;
  };
  for (const s of [0.01, 0.1, 1, 10, 100]) {
    assert.ok(error(s, true) < 1e-10 && error(s, false) > 1e-6, `s = ${s}`);
  }
  assert.ok(error(1e3, false) < 1e-14);
  assert.ok(error(1e12, true) > 1e-8 && error(1e12, false) > 1e-8);
});
