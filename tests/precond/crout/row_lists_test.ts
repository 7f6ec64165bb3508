import assert from "node:assert/strict";
import { RowLists } from "../../../src/precond/crout/row_lists.ts";

Deno.test("a bounded row keeps its entries of largest magnitude", () => {
  const rows = new RowLists(2, 2), kept = {};
  [3, 1, -5, 2, 4].forEach((value, k) => rows.addColumn(k, [1], [value], 1));
  for (let p = rows.head[1]; p >= 0; p = rows.next[p]) kept[rows.column[p]] = rows.value[p];
  assert.deepEqual([rows.head[0], kept], [-1, { 2: -5, 4: 4 }]);
});

Deno.test("a closed row stays empty, and its nodes are used again", () => {
  const n = 100, rows = new RowLists(n);
  for (let k = 0; k < n - 3; k++) {
    rows.close(k);
    rows.addColumn(k, [k, k + 1, k + 2, k + 3], [1, 1, 1, 1], 4);
    assert.deepEqual([rows.head[k], rows.column[rows.head[k + 1]]], [-1, k]);
  }
  assert.equal(rows.value.length, n);
});
