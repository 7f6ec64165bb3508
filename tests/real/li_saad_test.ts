// Li and Saad's Table 4.2. They tune the fill parameter for each matrix, and so does this.
import assert from "node:assert/strict";
import { readMatrixFile } from "../../src/formats/mod.ts";
import { matrixPath } from "../support/shared.ts";
import { attempt } from "../support/trials.ts";

/** Matrix, our `fill`, the published status without pivoting, the published Bunch-Kaufman fill. */
const TABLE = [
  ["aug3dcqp", 1.4, "converged", 1.504],
  ["bloweya", 1.4, "zero-pivot", 1.001],
  ["bratu3d", 1.4, "zero-pivot", 1.571],
  ["stokes64", 2.2, "converged", 2.079],
  ["tuma1", 2.2, "zero-pivot", 1.817],
  ["tuma2", 1.8, "zero-pivot", 1.424],
];

for (const [name, fill, unpivoted, publishedFill] of TABLE) {
  Deno.test(`Table 4.2: ${name} without pivoting, and with Bunch-Kaufman`, async () => {
    const { matrix } = await readMatrixFile(matrixPath(name));
    const run = (pivoting, solver = { method: "gmres", restart: 60 }) => {
      const preconditioner = { method: "ilduc", pivoting, fill, droptol: 1e-3 };
      return attempt(matrix, { preconditioner, solver }, { maxIterations: 300 });
    };
    assert.equal(run("none").status, unpivoted);
    const pivoted = run("bunch-kaufman");
    assert.equal(pivoted.status, "converged");
    assert.ok(pivoted.fill <= 1.25 * publishedFill, `fill ${pivoted.fill}`);
    assert.equal(run("bunch-kaufman", "sqmr").status, "converged");
  });
}
