import assert from "node:assert/strict";
import { fromDense } from "../../../src/sparse/mod.ts";
import { attempt } from "../../support/trials.ts";

const WITHOUT_PIVOTING = [
  ...["iluk", "ilut", "iluts", "iluc", "nbif"].map((method) => ({ method })),
  ...["biluk", "bilut"].map((method) => ({ method, blockSize: 1 })),
  { method: "ilduc", pivoting: "none" },
];
const preprocess = { matching: false, scaling: "none", ordering: "natural" };

for (const preconditioner of WITHOUT_PIVOTING) {
  Deno.test(`${preconditioner.method}: an overflow is unstable, not a zero pivot or inaccuracy`, () => {
    const a = [[1e190, 1e200, 0], [1e200, 1, 1], [0, 1, 1]].map((row) => row.map((x) => 1e100 * x));
    const { status, message, condest, pivotRow } = attempt(a, { preconditioner, preprocess });
    assert.deepEqual(
      [status, message, condest, pivotRow],
      ["unstable-solve", "the factors overflowed in row 2", Infinity, null],
    );
  });

  Deno.test(`${preconditioner.method}: a stored zero is a structurally zero pivot`, () => {
    const a = fromDense([[1, 1], [1, 1]]);
    a.values[0] = 0;
    const { pivotKind } = attempt(a, { preconditioner, preprocess }, { keepZeros: true });
    assert.equal(pivotKind, "structural");
  });
}
