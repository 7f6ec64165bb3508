import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { loadMatrix, MatrixSupply, resolveSources } from "../../src/sources/mod.ts";
import { archivePath, FAULTS, startSite, until } from "../support/site.ts";

async function supplyOf(site, ids = [1, 2, 3, 4, 5, 6, 7]) {
  const refs = await resolveSources([{ suitesparse: ids }], site.options);
  const cached = () =>
    refs.map(({ name }) => name).filter((key) =>
      existsSync(site.folder.file(`cache/${archivePath(key)}`))
    );
  return { refs, cached, supply: new MatrixSupply(refs, site.options.cache, site.options.warn) };
}

const firstValue = async ({ location }) => (await loadMatrix(location)).matrix.values[0];

Deno.test("the next four matrices are downloaded while one is in use", async () => {
  await using site = await startSite();
  const { refs, cached, supply } = await supplyOf(site);
  {
    await using _ = supply;
    using _lease = await supply.acquire(refs[0]);
    await until(() => cached().length === 5);
  }
  assert.deepEqual(cached(), refs.slice(0, 5).map(({ name }) => name));
});

Deno.test("a collection streams through a cache with room for two files", async () => {
  await using site = await startSite({ maxGiB: 14_000 / 2 ** 30 });
  const { refs, cached, supply } = await supplyOf(site);
  await using _ = supply;
  for (const [i, ref] of refs.entries()) {
    using lease = await supply.acquire(ref);
    if (i + 1 < refs.length) await until(() => cached().includes(refs[i + 1].name));
    assert.equal(await firstValue(lease), i + 1);
    assert.equal(cached().length, 2);
  }
  assert(existsSync(site.folder.file("cache/files/ssstats.csv")));
  assert.deepEqual(site.warnings, []);
});

Deno.test("a cap below one matrix still lets every matrix through", async () => {
  await using site = await startSite({ maxGiB: 1e-9 });
  const { refs, cached, supply } = await supplyOf(site);
  await using _ = supply;
  const leases = await Promise.all([...refs, refs[0]].reverse().map((ref) => supply.acquire(ref)));
  assert.deepEqual(await Promise.all(leases.map(firstValue)), [1, 7, 6, 5, 4, 3, 2, 1]);
  for (const lease of leases) lease[Symbol.dispose]();
  assert.deepEqual(cached(), []);
});

Deno.test("a download that fails ahead of need costs only its own matrix", async () => {
  await using site = await startSite();
  delete site.files[archivePath("One/beta")];
  const { refs, cached, supply } = await supplyOf(site, [1, 2, 10, 3]);
  await using _ = supply;
  using _first = await supply.acquire(refs[0]);
  await until(() => cached().includes("One/gamma"));
  await assert.rejects(supply.acquire(refs[1]), /beta.tar.gz: no such file/);
  using last = await supply.acquire(refs[3]);
  assert.equal(await firstValue(last), 3);
  assert.equal(site.requestsFor(archivePath("Odd/wide")).length, 0);
});

Deno.test("disposal ends a download that hangs", async () => {
  await using site = await startSite({ timeoutSeconds: 86_400 });
  site.faults[archivePath("One/beta")] = [FAULTS.stall(10)];
  const { refs, cached, supply } = await supplyOf(site);
  (await supply.acquire(refs[0]))[Symbol.dispose]();
  await until(() => site.requestsFor(archivePath("One/beta")).length > 0);
  await supply[Symbol.asyncDispose]();
  assert.deepEqual(cached(), ["One/alpha"]);
});
