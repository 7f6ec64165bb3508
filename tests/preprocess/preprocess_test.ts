import assert from "node:assert/strict";
import { preprocess, preprocessSchema } from "../../src/preprocess/mod.ts";
import { diagonal, fromDense, toDense, transpose } from "../../src/sparse/mod.ts";
import { shuffledOrder } from "../support/graphs.ts";
import { assertClose, denseSolve, randomDense } from "../support/matrices.ts";
import { factor } from "../support/trials.ts";

const choices = (name) => preprocessSchema.shape[name].unwrap().options;
const COMBINATIONS = [false, true].flatMap((matching) =>
  choices("scaling").flatMap((scaling) =>
    choices("ordering").map((ordering) => ({ matching, scaling, ordering, transpose: false }))
  )
).slice(1);

/** Nonsingular, badly scaled, and with its large entries away from the diagonal. */
const HIDDEN = [...shuffledOrder(14, 3)]
  .map((i) => randomDense(14, 5, { density: 0.2 })[i].map((x, j) => x * 2 ** (i - j)));

Deno.test("nothing is done, or copied, when nothing is asked for", () => {
  assert.equal(preprocess(fromDense(HIDDEN), preprocessSchema.parse({}), false), undefined);
});

Deno.test("every combination returns the matrix that its orders and scales describe", () => {
  const a = fromDense(HIDDEN);
  for (const options of COMBINATIONS) {
    const { matrix, rowOrder, colOrder, rowScale, colScale } = preprocess(a, options, false);
    const entry = (r, c) => rowScale[r] * HIDDEN[r][c] * colScale[c];
    const expected = fromDense([...rowOrder].map((r) => [...colOrder].map((c) => entry(r, c))));
    assert.deepEqual(matrix.colIndex, expected.colIndex);
    assertClose(matrix.values, expected.values, 1e-14, JSON.stringify(options));
  }
  assert.deepEqual(toDense(a), HIDDEN);
});

Deno.test("an ordering keeps the matched entries on the diagonal", () => {
  for (const options of COMBINATIONS.filter((o) => o.matching && o.scaling === "none")) {
    const { matrix } = preprocess(fromDense(HIDDEN), options, false);
    assertClose(diagonal(matrix).map(Math.abs), new Array(14).fill(1));
  }
});

Deno.test("a symmetric matrix stays exactly symmetric", () => {
  const a = fromDense(randomDense(30, 2, { symmetric: true, dominant: false }));
  for (const options of COMBINATIONS) {
    const { matrix, rowOrder, colOrder, rowScale, colScale } = preprocess(a, options, true);
    assert.deepEqual(transpose(matrix), matrix);
    assert.deepEqual([rowOrder, rowScale], [colOrder, colScale]);
    if (options.matching) assert.ok(matrix.values.every((x) => Math.abs(x) < 1 + 1e-12));
  }
});

Deno.test("exact factors solve the original system under every combination, transposed too", () => {
  const b = HIDDEN.map((_, i) => i - 4), x = denseSolve(HIDDEN, b);
  for (const options of COMBINATIONS) {
    for (const transpose of [false, true]) {
      const m = factor(HIDDEN, { method: "ilutp", droptol: 0 }, { ...options, transpose });
      assertClose(m.solve(b), x, 1e-9, JSON.stringify(options));
    }
  }
});
