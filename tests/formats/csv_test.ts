import assert from "node:assert/strict";
import { formatCsv, parseCsv } from "../../src/formats/csv.ts";

Deno.test("records keep their lines, and a broken quote is refused with the file", () => {
  assert.deepEqual(parseCsv('a, b\n\n"x,""y""",2\n', "f"), [
    { line: 1, cells: ["a", "b"] },
    { line: 3, cells: ['x,"y"', "2"] },
  ]);
  assert.throws(() => parseCsv('a\n"b', "f"), { name: "InputError", message: /^f:2: / });
});

Deno.test("text that a spreadsheet would run is defused, unless it is wanted verbatim", () => {
  const rows = [["=1+1", -1, null, true, "a,b"]];
  assert.equal(formatCsv(rows), `'=1+1,-1,,true,"a,b"\n`);
  assert.match(formatCsv(rows, { verbatim: true }), /^"=1\+1",-1,,/);
});
