import assert from "node:assert/strict";
import { toDense } from "../../../src/sparse/mod.ts";
import { assertRefused, boeing, readDense, readOne } from "../../support/matrix_files.ts";

/** The matrix [[a, 0], [b, c]] with the given lines of values. */
const withValues = (format, ...lines) =>
  boeing({ formats: ["(3I1)", "(3i1)", format], lines: ["134", "122", ...lines] });

const PLAIN = withValues("(3E8.1)", " 1.5E+00-2.5E+01 3.0E-01");
const EXPECTED = [[1.5, 0], [-25, 0.3]];

Deno.test("values are read in every Fortran spelling", async () => {
  const spellings = [
    ["(3E8.1)", " 1.5E+00-2.5E+01 3.0E-01"],
    ["(1P,3D8.1)", " 1.5D 00-2.5D 01 3.0D-01"],
    ["(1p3d8.1)", " 1.5+000-2.5+001 3.0-001"],
    ["(2(1P,E8.1))", " 1.5E+00-2.5E+01", " 3.0e-01"],
    ["(1X,3F5.1)", "   1.5-25.0   .3"],
    ["( 3(1X, G7.1E1) )", "  1.5E+0 -2.5E+1  3.0E-1"],
    ["(3E9.1)", " 1.5E+00 -2.5E+01 3.0E-01"],
    ["(3E8.1)", " 1.5E+00-2.5E+01 3.0E-01".padEnd(72) + "00000007"],
  ];
  for (const lines of spellings) {
    const { matrix, warnings } = await readOne(withValues(...lines));
    assert.deepEqual([toDense(matrix), warnings], [EXPECTED, []], lines[0]);
  }
});

Deno.test("an implied point or a scale factor is applied, with a warning", async () => {
  for (const lines of [["(3F4.1)", "  15-250   3"], ["(1P3F6.1)", "  15.0-250.0   3.0"]]) {
    const { matrix, warnings } = await readOne(withValues(...lines));
    assert.deepEqual(toDense(matrix), EXPECTED);
    assert.match(warnings.join(), /^f:7: [^:]*Fortran format scales it$/);
  }
});

Deno.test("the header may be Rutherford-Boeing's, untitled, or saved on Windows", async () => {
  const fourCounts = PLAIN.replace(/ +0\nRUA/, "\nrua");
  assert.equal((await readOne(fourCounts)).format, "rutherford-boeing");
  const windows = `\ufeff${PLAIN.replaceAll("\n", "\r\n\r\n")}`;
  for (const file of [fourCounts, PLAIN.replace(/.*/, ""), windows]) {
    assert.deepEqual(await readDense(file, [5]), EXPECTED);
  }
});

Deno.test("the type gives the field and the missing triangle", async () => {
  const read = (type, ...values) =>
    readOne(boeing({
      type,
      sizes: [2, 2, 1],
      formats: ["(3I2)", "(1I2)", ...values.map(() => "(2F3.0)")],
      lines: [" 1 2 2", " 2", ...values],
    }));
  assert.deepEqual(toDense((await read("RSA", " 5.")).matrix), [[0, 5], [5, 0]]);
  assert.deepEqual(toDense((await read("RZA", " 5.")).matrix), [[0, -5], [5, 0]]);
  assert.deepEqual(toDense((await read("PSA")).matrix), [[0, 1], [1, 0]]);
  assert.deepEqual([...(await read("CHA", " 5. 7.")).imaginary], [-7, 7]);
});

Deno.test("the first right-hand side is read, full or sparse", async () => {
  const rhs = async (header, ...lines) => {
    const formats = ["(3I1)", "(3I1)", "(3F3.0)", "(3F4.0)"];
    const file = boeing({ formats, rhs: header, lines: ["134", "122", " 1. 2. 3.", ...lines] });
    return [...(await readOne(file)).rhs];
  };
  assert.deepEqual(await rhs("F             2", "  4.  5.  6.", "  7."), [4, 5]);
  assert.deepEqual(await rhs("F X           1   0", "  4.  5.", "  1.  1."), [4, 5]);
  assert.deepEqual(await rhs("M             2   2", "123", "21", "  8.  9."), [0, 8]);
});

Deno.test("a damaged file is refused with its line and the cause", async () => {
  const faults = [
    ["134", "135", /^f:5: .*promises 3 entries, but the column pointers count 4/],
    ["134", "034", /^f:5: the first column pointer is 0/],
    ["134", "154", /^f:5: the column pointers fall/],
    ["122", "102", /^f:6: the row index is 0/],
    ["122", "132", /^f:6: the row index 3 is out of range/],
    ["122", "1221", /^f:6: .*promises 3 row indices, but "1" follows/],
    [" 3.0E-01", "", /^f:7: .*promises 3 values, but they stop after 2/],
    [" 3.0E-01", "     NaN", /^f:7: .*is NaN.*columns 17 to 24/],
    [" 1.5E+00", " 1,5E+00", /^f:7: .*decimal comma/],
    ["E-01\n", "E-01\n 1.0E+00\n", /^f:8: .*the file goes on/],
    [/ 1.5E.*\n/, "", /^f:6: .*promises 3 values, but the file has 0/],
    ["(3E8.1)", "(3Z8)", /^f:4: cannot read "\(3Z8\)"/],
    ["(3E8.1)", "(99999(99999E8.1))", /^f:4: cannot read/],
    ["(3E8.1)", `(${"1".repeat(1e6)},(E8.1))`, /^f:4: cannot read/],
    ["RUA", "RSE", /^f:3: this is an elemental matrix/],
    [/RUA +2/, "RUA 999999999", /^f:3: .*more than the limit/],
  ];
  for (const [from, to, message] of faults) await assertRefused(PLAIN.replace(from, to), message);
});

Deno.test("a file of vectors only is named for what it is", async () => {
  const file = "Title\nslnr  CASE     r    2    1    2\n(2F4.1)\n 1.0 2.0\n";
  await assertRefused(file, /^f:2: .*vectors only \(solutions\)/);
});

Deno.test("later lines start at the format's last group, and keep its scale factor", async () => {
  const read = (format, ...values) =>
    readDense(boeing({
      sizes: [2, 2, 4],
      formats: ["(3I1)", "(4I1)", format],
      lines: ["135", "1212", ...values],
    }));
  assert.deepEqual(await read("(1X,2(F4.0))", " 100.200.", "300.400."), [[100, 300], [200, 400]]);
  assert.deepEqual(await read("(2P,2(F4.0))", "100.200.", "300.400."), [[1, 3], [2, 4]]);
  assert.deepEqual(await read("(F2.0,3(F3.0))", "1.20.30.40."), [[1, 30], [20, 40]]);
  assert.deepEqual(await read("(F2.0,(F3.0))", "1.20.", "30.", "40."), [[1, 30], [20, 40]]);
});

Deno.test("values under an integer format are never scaled", async () => {
  assert.deepEqual(await readDense(withValues("(1P,3I4.3)", " 001 002 003")), [[1, 0], [2, 3]]);
});
