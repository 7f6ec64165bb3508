import assert from "node:assert/strict";
import { matsweep } from "../support/cli.ts";
import { archivePath, startSite } from "../support/site.ts";

const fetch = (site, line) =>
  matsweep(["fetch", ...line.split(" "), ...site.flags], { env: { MATSWEEP_OFFLINE: "" } });

Deno.test("fetch prints what it got, and exits with 3 for what it did not", async () => {
  await using site = await startSite();
  const { code, stdout, stderr } = await fetch(site, "Odd/wave beta");
  assert.equal(code, 3);
  assert.equal(stdout, `${site.folder.file(`cache/${archivePath("One/beta")}`)}\n`);
  assert.match(stderr, /error: Odd\/wave: .*no such file/);

  const preview = await fetch(site, "--id 2..3 --dry-run");
  assert.deepEqual([preview.code, preview.stdout], [0, "suitesparse:One/gamma\n"]);
  assert.equal(site.requestsFor(archivePath("One/gamma")).length, 0);
});

Deno.test("fetch says so when the selection does not fit in the cache", async () => {
  await using site = await startSite();
  const { code, stderr } = await fetch(site, "--group One --cache-gib 1.3e-5");
  assert.equal(code, 3);
  assert.match(stderr, /2 matrices did not stay in the cache/);
});

Deno.test("fetch fills a pipeline's own cache with what its sweep would read", async () => {
  await using site = await startSite();
  const pipeline = site.folder.write(
    "study/p.json",
    JSON.stringify({
      matrices: [{ suitesparse: ["beta", "wide"] }],
      grid: [{ preconditioner: "jacobi" }],
      cache: { folder: "kept", mirror: site.url, offline: false },
    }),
  );
  const { code, stdout } = await matsweep(["fetch", "--pipeline", pipeline]);
  assert.deepEqual([code, stdout], [
    0,
    `${site.folder.path}/study/kept/${archivePath("One/beta")}\n`,
  ]);
});
