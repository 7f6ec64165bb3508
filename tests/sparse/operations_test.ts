import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  accurateResidual,
  dropZeros,
  fromDense,
  multiply,
  norm2,
  permute,
  symmetry,
  toDense,
  transpose,
} from "../../src/sparse/mod.ts";
import { assertClose, denseMatrices, QUICK, times, transposed } from "../support/matrices.ts";

Deno.test("transposing, permuting and multiplying agree with dense arithmetic", () => {
  const withOrders = denseMatrices({ dominant: false }).chain((a) => {
    const order = fc.shuffledSubarray([...a.keys()], { minLength: a.length });
    return fc.tuple(fc.constant(a), order, order);
  });
  fc.assert(
    fc.property(withOrders, ([a, rows, cols]) => {
      const csr = fromDense(a);
      assert.deepEqual(transpose(csr), fromDense(transposed(a)));
      assert.deepEqual(
        permute(csr, Int32Array.from(rows), Int32Array.from(cols)),
        fromDense(rows.map((i) => cols.map((j) => a[i][j]))),
      );
      assertClose(multiply(csr, Float64Array.from(rows)), times(a, rows), 1e-14);
    }),
    QUICK,
  );
});

Deno.test("stored zeros leave the pattern", () => {
  const a = fromDense([[1, 2], [3, 4]]);
  a.values[1] = 0;
  assert.deepEqual([...dropZeros(a).colIndex], [0, 0, 1]);
  assert.deepEqual(toDense(dropZeros(a)), [[1, 0], [3, 4]]);
});

Deno.test("the 2-norm survives entries whose squares overflow or underflow", () => {
  for (const unit of [1e-200, 1, 1e200]) {
    assertClose(norm2(Float64Array.of(3 * unit, 4 * unit)), 5 * unit, 1e-15);
  }
  assert.ok(Number.isNaN(norm2(Float64Array.of(0, NaN))));
});

Deno.test("symmetry counts mirrored and equal off-diagonal entries", () => {
  assert.deepEqual(symmetry(fromDense([[1, 2, 3], [2, 1, 7], [4, 0, 1]])), {
    pattern: 4 / 5,
    numerical: 2 / 5,
  });
});

Deno.test("stored zeros count in the pattern's symmetry only, as in the SuiteSparse index", () => {
  const a = fromDense([[1, 2, 9], [2, 1, 9], [4, 0, 1]]);
  const values = a.values.map((value) => value === 9 ? 0 : value);
  assert.deepEqual(symmetry({ ...a, values }), { pattern: 4 / 5, numerical: 2 / 3 });
});

Deno.test("the accurate residual keeps what the plain sum cancels", () => {
  const a = fromDense([[1 + 2 ** -30, -1]]),
    x = Float64Array.of(2 ** 60 + 2 ** 30, 2 ** 60 + 2 ** 31);
  const r = new Float64Array(1);
  accurateResidual(a, x, Float64Array.of(0), r);
  assert.deepEqual([multiply(a, x)[0], r[0]], [0, -1]);
});
