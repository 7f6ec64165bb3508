import assert from "node:assert/strict";
import { listMatrices, peekSize, readMatrices, readMatrixFile } from "../../../src/formats/mod.ts";
import { scratch } from "../../support/cli.ts";
import {
  assertRefused,
  chunked,
  general,
  gzip,
  join,
  market,
  readAll,
  readDense,
  tar,
  zip,
} from "../../support/matrix_files.ts";

const matrix = (x) => general("2 2 2", `1 1 ${x}`, "2 2 1");
const column = (...values) => market("array real general", `${values.length} 1`, ...values);
const summary = ({ member, matrix, rhs }) => [member, matrix.values[0], rhs && [...rhs]];

const PACKERS = { tar, zip, "tar.gz": (members) => gzip(tar(members)) };

/** What an archive yields, which must be the same streamed whole and read member by member. */
async function contents(archive) {
  using folder = scratch();
  const path = folder.write("no extension", archive), streamed = await readAll(archive, [300]);
  const listed = await Promise.all((await listMatrices(path)).map((m) => readMatrixFile(path, m)));
  assert.deepEqual(listed.map(summary), streamed.map(summary));
  return streamed.map(summary);
}

Deno.test("a SuiteSparse archive yields its matrix and right-hand side in any order", async () => {
  const members = Object.entries({
    "lund_b/lund_b_x.mtx": column(7, 8),
    "lund_b/lund_b_b.mtx": general("2 2 2", "2 1 6", "1 2 9"),
    "lund_b/lund_b.mtx": matrix(3),
    "lund_b/lund_b_M.mtx": matrix("nan"),
    "lund_b/lund_b_names.txt": "one\ntwo\n",
  });
  for (const pack of Object.values(PACKERS)) {
    for (const order of [members, members.toReversed()]) {
      const archive = await pack(Object.fromEntries(order));
      assert.deepEqual(await contents(archive), [["lund_b/lund_b.mtx", 3, [0, 6]]]);
    }
  }
});

Deno.test("an archive of many yields them all, each with its own right-hand side", async () => {
  const members = {
    "./set/set_1.mtx.gz": gzip(matrix(1)),
    "./set/set_1_rhs1.mtx": column(4, 5),
    "README": "Some matrices.",
    "__MACOSX/._pencil.mtx": "\0\x05",
    "pencil.mtx": matrix(2),
    "pencil_b.mtx": matrix(3),
    "system/b.mtx": column(6, 7),
    "system/A.mtx": matrix(4),
    "x.tar.gz": gzip(tar({ "x/": "", "x/x.mtx": matrix(5), "x/x_b.mtx": column(8, 9) })),
  };
  for (const pack of Object.values(PACKERS)) {
    assert.deepEqual(await contents(await pack(members)), [
      ["pencil.mtx", 2, undefined],
      ["pencil_b.mtx", 3, undefined],
      ["set/set_1.mtx.gz", 1, [4, 5]],
      ["system/A.mtx", 4, [6, 7]],
      ["x.tar.gz/x/x.mtx", 5, [8, 9]],
    ]);
  }
});

Deno.test("reading one matrix from an archive of many lists them", async () => {
  using folder = scratch();
  const path = folder.write("two.tar", tar({ "p.mtx": matrix(1), "q.mtx": general("3 3 0") }));
  await assert.rejects(readMatrixFile(path), /holds 2 matrices.*: p.mtx, q.mtx/);
  await assert.rejects(readMatrixFile(path, "r.mtx"), /holds no matrix "r.mtx"/);
  assert.deepEqual(await peekSize(path, "q.mtx"), { rows: 3, cols: 3, entries: 0 });
});

Deno.test("a bad member is named, and spares the others", async () => {
  const archive = tar({
    "bad.mtx": "<html>",
    "cut.mtx.gz": gzip(matrix(1)).slice(0, 20),
    "good.mtx": matrix(2),
  });
  const matrices = readMatrices(chunked(archive), "f");
  assert.equal((await matrices.next()).value.member, "good.mtx");
  await assert.rejects(matrices.next(), /f\(bad.mtx\):1: .*HTML.*\nf\(cut.mtx.gz\): .*truncated/);
});

Deno.test("a damaged right-hand side is an error, and one that does not fit a warning", async () => {
  await assertRefused(tar({ "a.mtx": matrix(1), "a_b.mtx": column(1, "inf") }), /^f\(a_b.mtx\):4:/);
  const [{ rhs, warnings }] = await readAll(
    tar({ "a.mtx": matrix(1), "a_b.mtx": column(1, 2, 3) }),
  );
  assert.equal(rhs, undefined);
  assert.match(warnings[0], /right-hand side has 3 rows, but its matrix has 2; it is not used/);
});

Deno.test("what follows the end of a tar archive is ignored, and old archives read", async () => {
  const archive = tar({ "a.mtx": matrix(1) }), stale = tar({ "stale.mtx": matrix(2) });
  const old = tar({ "a.mtx": matrix(1) }, { magic: "" });
  for (const bytes of [join(archive, "rubbish".repeat(200)), join(archive, stale), old]) {
    assert.deepEqual(await contents(gzip(bytes)), [["a.mtx", 1, undefined]]);
  }
});

Deno.test("concatenated gzip members are one file, and padding after them is ignored", async () => {
  const text = matrix(3), parts = join(gzip(text.slice(0, 55)), gzip(text.slice(55)));
  for (const sizes of [[Infinity], [1], [2], [gzip(text.slice(0, 55)).length]]) {
    assert.deepEqual(await readDense(parts, sizes), [[3, 0], [0, 1]]);
    assert.deepEqual(await readDense(join(parts, new Uint8Array(99)), sizes), [[3, 0], [0, 1]]);
  }
});

Deno.test("a wrong gzip checksum is an error, even far beyond the matrix", async () => {
  const padding = new Uint8Array(600_000);
  for (const content of [matrix(1), join(tar({ "a.mtx": matrix(1) }), padding)]) {
    const bytes = gzip(content);
    await assertRefused(bytes.with(-8, bytes.at(-8) ^ 1), /^f: the gzip data is damaged.*checksum/);
    await assertRefused(bytes.slice(0, -3), /^f: the gzip data is truncated/);
    await assertRefused(join(bytes, "rubbish"), /^f: the gzip data is followed by/);
  }
});

Deno.test("a cut, damaged, locked or empty archive is refused", async () => {
  const members = { "a.mtx": matrix(1), "a_b.mtx": column(1, 2) }, archive = tar(members);
  for (const length of [530, 1024, 1100, 1550]) {
    await assertRefused(archive.slice(0, length), /^f: the tar archive is truncated/);
  }
  await assertRefused(archive.with(1025, 88), /^f: the tar archive is damaged/);
  await assertRefused(tar({ README: "None." }), /^f: the archive holds no/);
  const stored = await zip(members, { level: 0 });
  const digit = String.fromCharCode(...stored).indexOf("1 1 1") + 4;
  await assertRefused(stored.with(digit, 55), /^f\(a.mtx\): the zip archive is damaged/);
  await assertRefused(stored.slice(0, -30), /^f: the zip archive is damaged or truncated/);
  await assertRefused(await zip(members, { password: "p", zipCrypto: true }), /encrypted/);
});

Deno.test("endless nesting is refused", async () => {
  await assertRefused(Array.from({ length: 9 }).reduce(gzip, matrix(1)), /more than 6 layers/);
});
