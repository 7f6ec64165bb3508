import assert from "node:assert/strict";
import { writeDatabase } from "../../../src/store/database.ts";
import { loadFlakyTrials, loadHistory } from "../../../src/store/mod.ts";
import { replaceRun } from "../../../src/store/rows.ts";
import { blankResult } from "../../../src/trial/result.ts";
import { scratch } from "../../support/cli.ts";
import { runOf, trial } from "../../support/stored_runs.ts";

const assertClose = (a, b) => assert.ok(Math.abs(a - b) < 1e-12 * b, `${a} ≠ ${b}`);

Deno.test("history counts, averages like with like, and finds the trials that flicker", async () => {
  using folder = scratch();
  const db = folder.file("runs.duckdb"), timeout = blankResult("timeout");
  const night = (day) =>
    runOf(day, [
      trial("easy", "a", { iterations: 4 }),
      trial("hard", "a", day === 2 ? timeout : { iterations: 100 }),
      trial("complex", "a", blankResult("unsupported")),
      trial("easy", "b", day > 1 ? timeout : { iterations: null, fill: null }),
    ]);
  const other = runOf(4, [trial("easy", "a")], { pipelineName: "other" });
  await writeDatabase(db, (session) => {
    for (const data of [night(2), night(1), night(3), other]) replaceRun(session, data);
  });

  const points = await loadHistory(db, { pipelineName: "nightly", configs: ["a"] });
  assert.deepEqual(points.map((p) => `${p.solved}/${p.attempted}`), ["2/2", "1/2", "2/2"]);
  [20, 4, 20].forEach((mean, k) => assertClose(points[k].iterations, mean));
  for (const point of points) assertClose(point.iterationsIndex, 1);
  const [external] = await loadHistory(db, { configs: ["b"], matrices: ["easy"] });
  assert.deepEqual([external.solved, external.iterations, external.fill], [1, null, null]);
  assertClose(external.seconds, 0.1);
  assert.deepEqual(await loadHistory(db, { runIds: [] }), []);
  assert.deepEqual(await loadFlakyTrials(db, {}), [{
    matrix: "hard",
    config: "a",
    runs: 3,
    timeouts: 1,
  }]);
});
