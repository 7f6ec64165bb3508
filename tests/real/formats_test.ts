import assert from "node:assert/strict";
import { describeMatrix, readMatrixFile, readVectorFile } from "../../src/formats/mod.ts";
import { matsweep } from "../support/cli.ts";
import { assertClose } from "../support/matrices.ts";
import { reference, SHARED } from "../support/shared.ts";

const sample = (name) => `${SHARED}/data/formats/${name}`;

/** The reference reader accepts a NaN in the first, and adds the second's triangles together. */
const WITH_NAN = "formats/mm/ss_comments_west0067.mtx", MISLABELLED = "formats/hb_rb/young3c.csa";

Deno.test("info agrees with an independent reader on files as they circulate", async () => {
  const rows = reference("formats.csv").filter(({ file }) =>
    ![WITH_NAN, MISLABELLED].includes(file)
  );
  const paths = rows.map(({ file }) => `${SHARED}/data/${file}`);
  const { code, stdout, stderr } = await matsweep(["info", "--format", "json", ...paths]);
  assert.equal(code, 0, stderr);
  const matrices = JSON.parse(stdout);
  assert.equal(matrices.length, rows.length);
  rows.forEach((row, k) => {
    for (const key of ["rows", "cols", "nonzeros"]) {
      assert.equal(matrices[k][key], +row[key], row.file);
    }
    assertClose(matrices[k].frobeniusNorm, +row.frobenius_norm, 1e-11, row.file);
  });
});

Deno.test("nonzeros and symmetry agree with the SuiteSparse index", async () => {
  const index = Deno.readTextFileSync(`${SHARED}/data/ssstats.csv`).split("\n").map((line) =>
    line.split(",")
  );
  const files = {
    young3c: "hb_rb/young3c.csa",
    young1c: "mm/ss_young1c.mtx",
    dwg961b: "ss_mm_tar/dwg961b.tar.gz",
    mhd1280b: "ss_rb_tar/mhd1280b.tar.gz",
    west0067: "hb_rb/west0067.rua",
  };
  for (const [name, file] of Object.entries(files)) {
    const row = index.find((cells) => cells[1] === name);
    const found = describeMatrix(await readMatrixFile(sample(file)));
    assert.equal(found.nonzeros, +row[4], name);
    assertClose([found.patternSymmetry, found.numericalSymmetry], [+row[9], +row[10]], 1e-12, name);
  }
});

Deno.test("right-hand sides come with their matrices", async () => {
  const rhs = async (file) => (await readMatrixFile(sample(file))).rhs;
  const separate = await readVectorFile(`${SHARED}/data/rhs/cavity14_b.mtx.gz`);
  assert.deepEqual(await rhs("ss_mm_tar/cavity14.tar.gz"), separate);
  const full = await rhs("hb_rb/illc1033.rra");
  assert.deepEqual([full[0], full.at(-1)], [-30.33558609, -29.17049148]);
  assert.equal((await rhs("hb_rb/mahindas.rua")).filter((x) => x !== 0).length, 108);
});

Deno.test("samples that hold no usable matrix are named for what they are", async () => {
  const causes = {
    "mm/ss_comments_west0067.mtx": /:6: .*is NaN/,
    "nist_gz/cegb2802.mtx.gz": /HTML page/,
    "hb_rb/lap_25.pse": /elemental/,
    "hb_rb/lock1074.pse": /elemental/,
    "hb_rb/denserhs.rb": /right-hand sides/,
    "hb_rb/sparserhs.rb": /right-hand sides/,
    "hb_rb/estimate.rb": /estimates/,
    "hb_rb/solution.rb": /solutions/,
    "hb_rb/ordering.rb": /orderings/,
  };
  for (const [file, cause] of Object.entries(causes)) {
    await assert.rejects(readMatrixFile(sample(file)), ({ message }) => cause.test(message));
  }
});
