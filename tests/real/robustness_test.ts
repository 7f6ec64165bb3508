// The counts of docs/robustness.md, on all the real matrices.
import assert from "node:assert/strict";
import { readMatrixFile } from "../../src/formats/mod.ts";
import { matrixPath, reference } from "../support/shared.ts";
import { attempt } from "../support/trials.ts";

/** The least numbers solved: at any fill, within fill 10, and within fill 5. */
const FLOORS = { multilevel: [138, 125, 0], auto: [143, 135, 115] };

Deno.test("multilevel and auto reach their counts with one setting for all matrices", async () => {
  const names = new Set(reference("peers.csv").map(({ matrix }) => matrix));
  assert.equal(names.size, 145);
  const fills = { multilevel: [], auto: [] };
  for (const name of names) {
    const { matrix } = await readMatrixFile(matrixPath(name));
    for (const preconditioner of Object.keys(FLOORS)) {
      const { status, fill, iterations } = attempt(matrix, { preconditioner });
      assert.ok(iterations <= 500, name);
      if (status === "converged") fills[preconditioner].push(fill);
    }
  }
  for (const [method, floors] of Object.entries(FLOORS)) {
    const counts = [Infinity, 10, 5].map((most) => fills[method].filter((f) => f <= most).length);
    assert.ok(counts.every((count, k) => count >= floors[k]), `${method}: ${counts}`);
  }
});
