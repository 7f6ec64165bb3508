// The supernodal method on the real matrices, less the few that would take most of the time.
import assert from "node:assert/strict";
import { readMatrixFile } from "../../src/formats/mod.ts";
import { matrixPath, reference } from "../support/shared.ts";
import { attempt } from "../support/trials.ts";

const MAX_BYTES = 500_000;
const read = async (name) => (await readMatrixFile(matrixPath(name))).matrix;

Deno.test("with its defaults it solves more matrices than SuperLU does without MC64", async () => {
  const peers = reference("peers.csv").filter(({ peer, matrix }) =>
    peer === "superlu" && Deno.statSync(matrixPath(matrix)).size < MAX_BYTES
  );
  let ours = 0;
  for (const { matrix } of peers) {
    const { status } = attempt(await read(matrix), { preconditioner: "supernodal" });
    if (status === "converged") ours++;
  }
  const theirs = peers.filter(({ status }) => status === "converged").length;
  console.log(`of ${peers.length}: ${ours}, against SuperLU's ${theirs}`);
  assert.ok(ours > theirs);
});

Deno.test("without dropping it is a direct solver, for A and through the factors of Aᵀ", async () => {
  const preconditioner = { method: "supernodal", droptol: 0, secondary: "none" };
  for (const name of ["west0479", "gre_1107", "bcsstk24", "raefsky1"]) {
    const a = await read(name);
    for (const transpose of [false, true]) {
      const { iterations, residual } = attempt(a, { preconditioner, preprocess: { transpose } });
      assert.ok(
        iterations === 1 && residual < 1e-12,
        `${name}: ${residual} in ${iterations} steps`,
      );
    }
  }
});
