import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { resolveOperand, resolveSources } from "../../src/sources/mod.ts";
import { diagonalText, FAULTS, load, startSite, vectorText } from "../support/site.ts";

const MATRIX = "pub/MatrixMarket2/misc/set/m___1.mtx.gz";
const RHS = "pub/MatrixMarket2/misc/set/m___1_rhs1.mtx.gz";

async function nistSite() {
  const site = await startSite();
  site.files[MATRIX] = gzipSync(diagonalText(7));
  const [ref] = await resolveSources([{ nist: "misc/set/m___1" }], site.options);
  return Object.assign(site, { ref });
}

Deno.test("a NIST matrix comes with its right-hand side", async () => {
  await using site = await nistSite();
  site.files[RHS] = gzipSync(vectorText(3, 4));
  for (const operand of [site.ref.origin, `https://math.nist.gov/${MATRIX}`]) {
    assert.deepEqual(await resolveOperand(operand, site.options), [site.ref]);
  }
  const { matrix, rhs } = await load(site.ref, site.options);
  assert.deepEqual([site.ref.name, matrix.values[0], ...rhs], ["m___1", 7, 3, 4]);
});

Deno.test("that there is no right-hand side is asked once, however it is said", async () => {
  for (const fault of [FAULTS.status(404), FAULTS.status(300), FAULTS.html, FAULTS.body("")]) {
    await using site = await nistSite();
    site.faults[RHS] = [fault];
    for (const offline of [false, false, true]) {
      const cache = { ...site.options.cache, offline };
      assert.equal((await load(site.ref, { ...site.options, cache })).rhs, undefined);
    }
    assert.equal(site.requestsFor(RHS).length, 1);
  }
});

Deno.test("a server error is not taken for the lack of a right-hand side", async () => {
  await using site = await nistSite();
  site.faults[RHS] = Array(3).fill(FAULTS.status(503));
  await assert.rejects(load(site.ref, site.options), /_rhs1.mtx.gz: the server answered 503/);
});

Deno.test("a missing matrix and a malformed path are named", async () => {
  await using site = await nistSite();
  site.faults[MATRIX] = [FAULTS.html];
  await assert.rejects(load(site.ref, site.options), /m___1.mtx.gz: .* HTML page/);
  for (const nist of ["m___1", "../../m___1"]) {
    await assert.rejects(
      resolveSources([{ nist }], site.options),
      /expected collection\/set\/name/,
    );
  }
});
