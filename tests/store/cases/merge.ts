import assert from "node:assert/strict";
import { groupPieces } from "../../../src/store/group_pieces.ts";
import { labelRun, listRuns, loadRun, mergeRuns, storeRun } from "../../../src/store/mod.ts";
import { scratch } from "../../support/cli.ts";
import { leaveJournal, runOf, trial } from "../../support/stored_runs.ts";

/** Shard `index` of 3 of a night's sweep, begun `index` minutes into it. */
function shard(night, index, fields = {}) {
  const trials = [trial(`m${index}`, "a", { iterations: night })];
  return runOf(night + index / 1440, trials, {
    label: null,
    shard: { index, count: 3 },
    ...fields,
  });
}

Deno.test("shards join into one run bit by bit, and merging again changes nothing", async () => {
  using folder = scratch();
  const db = folder.file("all.duckdb"), third = folder.file("third.duckdb");
  await storeRun(db, shard(1, 1));
  await storeRun(third, shard(1, 3, { machine: { ...shard(1, 3).run.machine, host: "b" } }));
  const [partial] = await mergeRuns(db, [third]);
  assert.deepEqual(partial.shards, { count: 3, missing: [2], unfinished: [] });
  await labelRun(db, partial.id, "mine");

  const dead = folder.file("dead.duckdb");
  const journal = await leaveJournal(dead, shard(1, 2, { finishedAt: null }));
  assert.deepEqual((await mergeRuns(db, [journal]))[0].shards.unfinished, [2]);
  assert.equal((await mergeRuns(db, [journal]))[0].outcome, "unchanged");
  assert.equal((await listRuns(db))[0].finishedAt, null);
  await leaveJournal(dead, shard(1, 2));
  const complete = { ...partial, label: "mine", shards: { count: 3, missing: [], unfinished: [] } };
  assert.deepEqual(await mergeRuns(db, [dead]), [{ ...complete, outcome: "updated" }]);

  const { run, trials } = await loadRun(db, partial.id), { ino } = Deno.statSync(db);
  assert.deepEqual(trials.map(({ matrix }) => matrix).sort(), ["m1", "m2", "m3"]);
  assert.deepEqual([run.shard, run.plannedTrials, run.machine.host], [null, 3, "a + b"]);
  assert.equal(run.finishedAt, shard(1, 3).run.finishedAt);
  assert.deepEqual(await mergeRuns(db, [third, journal, db]), [{
    ...complete,
    outcome: "unchanged",
  }]);
  assert.equal(Deno.statSync(db).ino, ino);
  assert.deepEqual(await listRuns(db), [run]);
});

Deno.test("whole runs are copied, and a stale copy does not undo a finished run", async () => {
  using folder = scratch();
  const db = folder.file("all.duckdb"), source = folder.file("laptop.duckdb");
  const data = runOf(1, [trial("m", "a")]), stale = folder.file("stale.duckdb");
  await storeRun(source, data);
  await leaveJournal(stale, runOf(1, [trial("m", "a", { fill: 9 })], { finishedAt: null }));
  assert.equal((await mergeRuns(db, [source, `${stale}.journal`]))[0].outcome, "added");
  assert.equal((await mergeRuns(db, [stale]))[0].outcome, "unchanged");
  assert.deepEqual(await loadRun(db, data.run.id), data);
  await assert.rejects(mergeRuns(db, [folder.file("typo")]), /typo: no such file/);
  await assert.rejects(mergeRuns(db, [folder.write("a.csv", "a,b\n")]), /neither a database nor/);
});

Deno.test("a joined run that was finished by resuming it is final", async () => {
  using folder = scratch();
  const db = folder.file("all.duckdb"),
    first = await leaveJournal(folder.file("node"), shard(1, 1));
  const [{ id }] = await mergeRuns(db, [first]), joined = await loadRun(db, id);
  const run = { ...joined.run, finishedAt: joined.run.startedAt };
  const resumed = { ...joined, run, trials: [...joined.trials, trial("m2", "a")] };
  await storeRun(db, resumed);
  const [{ outcome, shards }] = await mergeRuns(db, [first]);
  assert.deepEqual([outcome, shards.missing], ["unchanged", []]);
  assert.deepEqual(await loadRun(db, id), resumed);
});

/** The groups, with each shard written as "night.index". */
function grouped(...runs) {
  const pieces = runs.map(({ run, trials }) => (
    { run, shards: [{ ...run, ...run.shard, shardId: run.id }], night: trials[0].iterations }
  ));
  return groupPieces(pieces).map((group) =>
    group.map((p) => `${p.night}.${p.run.shard.index}`).join(" ")
  );
}

Deno.test("a night's missing shard is not made up from the next night's", () => {
  assert.deepEqual(
    grouped(shard(2, 3), shard(1, 2), shard(2, 1), shard(1, 3), shard(2, 2)),
    ["1.2 1.3", "2.1 2.2 2.3"],
  );
});

Deno.test("a second attempt joins the sweep in which the shard did not finish", () => {
  const first = [shard(1, 1), shard(1, 2, { finishedAt: null }), shard(1, 3)];
  assert.deepEqual(grouped(...first, shard(2, 2)), ["1.1 1.2 1.3 2.2"]);
});

Deno.test("shards of another plan or another commit are not joined", () => {
  const others = [shard(1, 2, { planId: "other" }), shard(1, 3, { gitCommit: "beef" })];
  assert.deepEqual(grouped(shard(1, 1), ...others), ["1.1", "1.2", "1.3"]);
});
