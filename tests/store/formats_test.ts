// Files that a release stored. They are never regenerated: a new format adds a folder beside them.
import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { foldJournals, listRuns, loadRun, query } from "../../src/store/mod.ts";
import { ROOT, scratch } from "../support/cli.ts";

const fixture = (name) => gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/${name}.gz`));

Deno.test("a database and a journal of format 1 open whole, and can be added to", async () => {
  using folder = scratch();
  const db = folder.write("old.duckdb", fixture("format-1/results.duckdb"));
  const stored = await loadRun(db, (await listRuns(db))[0].id);
  assert.deepEqual([stored.run.label, stored.trials.length, stored.configs.length], [
    "stored",
    8,
    4,
  ]);

  folder.write("old.duckdb.journal/run.jsonl", fixture("format-1/run.jsonl"));
  await foldJournals(db, { warn: assert.fail });
  assert.deepEqual(await loadRun(db, stored.run.id), stored);
  assert.deepEqual(
    (await listRuns(db)).map(({ label, finishedAt }) => [label, finishedAt !== null]),
    [["stored", true], ["journalled", false]],
  );

  const rows = await query(
    db,
    `SELECT run_label, status, iterations, len(attempts), stderr, claimed_success
    FROM results ORDER BY run_label, matrix, config`,
  );
  const convection = [["converged", 3, 1, null, null], ["unsupported", null, 0, null, null], [
    "inaccuracy",
    20,
    0,
    null,
    null,
  ]];
  const stokes = [["converged", 1, 1, null, null], ["converged", 3, 0, null, null], [
    "zero-pivot",
    null,
    0,
    null,
    null,
  ]];
  const liar = ["crashed", null, 0, "oops", true];
  assert.deepEqual(rows.map(Object.values), [
    ...convection.map((row) => ["journalled", ...row]),
    ...[...convection, liar, ...stokes, liar].map((row) => ["stored", ...row]),
  ]);
  assert.equal(stored.trials.find(({ status }) => status === "zero-pivot").condest, Infinity);
});
