import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { Cache } from "../../../src/sources/cache/cache.ts";
import { siteFile } from "../../../src/sources/cache/remote_file.ts";
import { start } from "../../support/cli.ts";
import { archivePath, FAULTS, startSite, until } from "../../support/site.ts";

const KEYS = ["One/alpha", "One/beta", "One/gamma", "One/twin"];
const [A, B, C, D] = KEYS.map((key) => siteFile("suitesparse", archivePath(key), 5000));
/** Each archive takes about 5.5 kB. */
const TWO_FILES = 13_000 / 2 ** 30;

const open = (site, options) => new Cache({ ...site.options.cache, ...options }, site.options.warn);
const cached = (site) =>
  [A, B, C, D].filter(({ key }) => existsSync(site.folder.file(`cache/${key}`)));
const use = async (cache, file) => (await cache.obtain(file))[Symbol.dispose]();

Deno.test("the file unused for longest makes room", async () => {
  await using site = await startSite({ maxGiB: TWO_FILES });
  const cache = open(site);
  for (const file of [A, B, A, C]) {
    await use(cache, file);
    const now = Date.now();
    await until(() => Date.now() > now + 1);
  }
  assert.deepEqual(cached(site), [A, C]);
  assert.deepEqual(site.warnings, []);
});

Deno.test("leased files stay, even past the cap, and go once released", async () => {
  await using site = await startSite({ maxGiB: TWO_FILES / 4 });
  const cache = open(site);
  {
    using _a = await open(site).obtain(A), _b = await cache.obtain(B);
    await use(cache, C);
    cache.trim();
    assert.deepEqual(cached(site), [A, B]);
  }
  cache.trim();
  assert.deepEqual(cached(site), []);
  assert.match(site.warnings[0], /more than the cache's cap/);
});

Deno.test("files that the cache did not download are used but never deleted", async () => {
  await using site = await startSite({ maxGiB: 1e-9 });
  site.folder.write(`cache/${A.key}`, site.files[A.key]);
  const notes = site.folder.write("cache/notes.txt", "mine"), cache = open(site);
  for (const file of [A, B, C]) await use(cache, file);
  cache.trim();
  assert.deepEqual(cached(site), [A]);
  assert(existsSync(notes));
  assert.equal(site.requestsFor(A.key).length, 0);
});

Deno.test("users of one cache download a file once between them", async () => {
  await using site = await startSite();
  await Promise.all([1, 2, 3].map(() => use(open(site), A)));
  assert.equal(site.requestsFor(A.key).length, 1);
});

Deno.test("another process spares a leased file, and its death blocks nobody", async () => {
  await using site = await startSite();
  using _lease = await open(site).obtain(A);
  site.faults[C.key] = [FAULTS.stall(1000)];
  const child = start(["fetch", KEYS[1], KEYS[2], ...site.flags, "--cache-gib=1e-9"], {
    env: { MATSWEEP_OFFLINE: "" },
  });
  try {
    await until(() => site.requestsFor(C.key).length > 0);
  } finally {
    child.kill("SIGKILL");
    await child.output();
  }
  assert.deepEqual(cached(site), [A]);
  using resumed = await open(site).obtain(C);
  assert.deepEqual(Buffer.from(Deno.readFileSync(resumed.path)), site.files[C.key]);
});

Deno.test("offline, only cached files are had, and nothing is requested", async () => {
  await using site = await startSite();
  await use(open(site), A);
  const offline = open(site, { offline: true, refresh: true });
  await use(offline, A);
  await assert.rejects(use(offline, B), /offline, and not in the cache/);
  assert.deepEqual([A, B].map(({ key }) => site.requestsFor(key).length), [1, 0]);
});

Deno.test("a cache serves as a mirror folder, which is read in place", async () => {
  await using site = await startSite();
  await use(open(site), A);
  const mirror = site.options.cache.folder, folder = site.folder.file("second");
  const cache = open(site, { mirror, folder, offline: true });
  assert.equal((await cache.obtain(A)).path, `${mirror}/${A.key}`);
  assert.equal(cache.bytesToFetch(A), 0);
  await assert.rejects(cache.obtain(B), /no such file in the mirror/);
  assert(!existsSync(folder));
});

Deno.test("a refresh replaces a file, and a failed one leaves it", async () => {
  await using site = await startSite();
  const content = () => Buffer.from(Deno.readFileSync(site.folder.file(`cache/${A.key}`)));
  await use(open(site), A);
  site.faults[A.key] = [FAULTS.status(404)];
  await assert.rejects(use(open(site, { refresh: true }), A), /404/);
  assert.deepEqual(content(), site.files[A.key]);
  site.files[A.key] = site.files[B.key];
  await use(open(site, { refresh: true }), A);
  assert.deepEqual(content(), site.files[B.key]);
});

Deno.test("a cache folder that cannot be made is named", async () => {
  await using site = await startSite();
  const folder = site.folder.write("file", "");
  await assert.rejects(use(open(site, { folder }), A), { name: "InputError", message: /\/file: / });
});
