// Matching against SciPy, and orderings against Octave, on all the real matrices.
import assert from "node:assert/strict";
import { readMatrixFile } from "../../src/formats/mod.ts";
import { amdOrder, colamdOrder, maximumProductMatching } from "../../src/preprocess/mod.ts";
import { dropZeros, findEntry, nnz, normInf, scale } from "../../src/sparse/mod.ts";
import { ROOT, scratch } from "../support/cli.ts";
import { assertPermutation } from "../support/graphs.ts";
import { matrixPath, SHARED } from "../support/shared.ts";

const matrices = [];
for (const file of [...Deno.readDirSync(`${SHARED}/data/matrices`)].map((e) => e.name).sort()) {
  const name = file.replace(".mtx.gz", "");
  matrices.push({ name, a: dropZeros((await readMatrixFile(matrixPath(name))).matrix) });
}

/** Hands a script each matrix as raw arrays, followed by `extras`; it answers a JSON line each. */
async function askPeer([program, ...flags], script, extras = () => []) {
  using folder = scratch();
  const files = matrices.map(({ name, a }) => {
    const entries = [a.colIndex, a.values].map((array) => array.subarray(0, nnz(a)));
    const arrays = [Int32Array.of(a.rows, nnz(a)), a.rowStart, ...entries, ...extras(a)];
    for (const { buffer, byteOffset, byteLength } of arrays) {
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      Deno.writeFileSync(folder.file(name), bytes, { append: true });
    }
    return folder.file(name);
  });
  const { success, stdout, stderr } = await new Deno.Command(program, {
    args: [...flags, `${ROOT}tests/real/peers/${script}`, ...files],
    env: { OPENBLAS_NUM_THREADS: "1" },
    signal: AbortSignal.timeout(300_000),
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  const answers = new TextDecoder().decode(stdout).trim().split("\n").map((l) => JSON.parse(l));
  assert.equal(answers.length, matrices.length);
  return answers;
}

Deno.test("the matching has SciPy's rank and product, and scales to a unit diagonal", async () => {
  const answers = await askPeer(["/usr/bin/python3"], "matching.py");
  let largestGap = 0;
  matrices.forEach(({ name, a }, k) => {
    const { rowOrder, rowScale, colScale, rank } = maximumProductMatching(a);
    assertPermutation(rowOrder, a.rows);
    const matched = rowOrder.map((i, j) => findEntry(a, i, j)).filter((p) => p >= 0);
    assert.deepEqual([rank, matched.length], [answers[k].rank, answers[k].rank], name);

    const { values } = scale(a, rowScale, colScale);
    assert.ok(normInf(values) <= 1 + 1e-12, name);
    assert.ok(matched.every((p) => Math.abs(values[p]) >= 1 - 1e-12), name);
    if (rank < a.rows) return;

    // SciPy's weights are rounded to 2⁻²⁰, so it may fall that far short in each row, and we never.
    const log = matched.reduce((sum, p) => sum + Math.log(Math.abs(a.values[p])), 0);
    const gap = (log - answers[k].logProduct) / a.rows;
    assert.ok(gap > -1e-10 && gap < 2 ** -20, `${name}: ${gap}`);
    largestGap = Math.max(largestGap, Math.abs(gap));
  });
  console.log(`${matrices.length} matrices; largest gap in the mean log: ${largestGap}`);
});

Deno.test("AMD and COLAMD fill within 10% of Octave's, in the geometric mean", async () => {
  const octave = ["octave", "--no-gui", "--no-init-file", "--no-history", "--quiet"];
  const answers = await askPeer(octave, "orderings.m", (a) => [amdOrder(a), colamdOrder(a)]);
  for (const factor of ["amd", "colamd", "lu"]) {
    const ratios = answers.map((answer) => answer[factor]).filter(([, theirs]) => theirs > 0)
      .map(([ours, theirs]) => ours / theirs);
    const mean = Math.exp(ratios.reduce((sum, x) => sum + Math.log(x), 0) / ratios.length);
    const [best, worst] = [Math.min(...ratios), Math.max(...ratios)].map((x) => x.toFixed(2));
    console.log(`${factor}: ${mean.toFixed(3)} on ${ratios.length}, from ${best} to ${worst}`);
    assert.ok(ratios.length > 100 && mean < 1.1, `${factor}: ${mean}`);
  }
});
