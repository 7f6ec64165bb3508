import assert from "node:assert/strict";
import { matsweep } from "../support/cli.ts";
import { archivePath, startSite } from "../support/site.ts";

const search = (site, line) =>
  matsweep(["search", ...line.split(" "), ...site.flags], {
    cwd: site.folder.path,
    env: { MATSWEEP_OFFLINE: "" },
  });

Deno.test("search shows the selection and its download, and downloads only the index", async () => {
  await using site = await startSite();
  const { code, stdout, stderr } = await search(site, "one/ problem --numerical-symmetry ..0.5");
  assert.equal(code, 0);
  assert.match(stdout, /^matrix .*\n-.*\nOne\/beta +2 +400 .*50% +circuit.*\nOne\/gamma .*\n$/);
  assert.match(stderr, /^2 matrices; about .* KiB to download/);
  assert.equal(site.requestsFor(archivePath("One/beta")).length, 0);
});

Deno.test("search lists a collection, with what is not from SuiteSparse", async () => {
  await using site = await startSite();
  site.folder.write("mine.yaml", "matrices:\n  - nist: a/b/c\n  - suitesparse: [gamma]\n");
  const rows = JSON.parse((await search(site, "--collection mine.yaml --format json")).stdout);
  assert.deepEqual(rows.map(({ matrix, id }) => [matrix, id]), [
    ["nist:a/b/c", undefined],
    ["One/gamma", 3],
  ]);
});

Deno.test("search names a bad filter flag", async () => {
  await using site = await startSite();
  const { code, stderr } = await search(site, "--pattern-symmetry 50..");
  assert.equal(code, 2);
  assert.match(stderr, /--pattern-symmetry: must be at most 1, not 50/);
});
