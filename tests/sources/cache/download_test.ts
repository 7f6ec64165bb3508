import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Cache } from "../../../src/sources/cache/cache.ts";
import { siteFile } from "../../../src/sources/cache/remote_file.ts";
import { archivePath, FAULTS, startSite } from "../../support/site.ts";

const PATH = archivePath("One/alpha"), FILE = siteFile("suitesparse", PATH, 1);

async function obtain(site, options = {}) {
  using lease = await new Cache({ ...site.options.cache, ...options }, () => {}).obtain(FILE);
  return Buffer.from(Deno.readFileSync(lease.path));
}

const damaged = (request, response, body) =>
  FAULTS.body(body.map((byte, i) => i === 900 ? ~byte : byte))(request, response);

const SETBACKS = {
  "status 500": [FAULTS.status(500), /answered 500/],
  "status 429": [FAULTS.status(429), /answered 429/],
  "HTML under status 200": [FAULTS.html, /an HTML page/],
  "a text under status 200": [FAULTS.body("Service unavailable"), /not gzip/],
  "an empty body": [FAULTS.body(""), /empty file/],
  "a damaged body": [damaged, /damaged/],
  "a short body of no stated length": [
    (_, response, body) => response.write(body.subarray(0, 900), () => response.end()),
    /damaged/,
  ],
  "a closed connection": [(_, response) => response.socket.destroy(), /request failed/],
  "a redirect to itself": [FAULTS.status(302, { location: `/${PATH}` }), /redirect/, 100],
};

for (const [what, [fault, message, times = 3]] of Object.entries(SETBACKS)) {
  Deno.test(`${what} is tried again, then named, and never cached`, async () => {
    await using site = await startSite();
    site.faults[PATH] = Array(times).fill(fault);
    await assert.rejects(obtain(site), (error) => {
      assert.match(error.message, message);
      return error.message.startsWith(`${site.url}/${PATH}: `) && /3 tries/.test(error.message);
    });
    assert(!existsSync(site.folder.file(`cache/${PATH}`)));
    site.faults[PATH] = [fault, fault];
    assert.deepEqual(await obtain(site), site.files[PATH]);
  });
}

Deno.test("a redirect is followed, and a cached file is not asked for again", async () => {
  await using site = await startSite();
  site.files["elsewhere/alpha.tar.gz"] = site.files[PATH];
  site.faults[PATH] = [FAULTS.status(301, { location: `${site.url}/elsewhere/alpha.tar.gz` })];
  assert.deepEqual(await obtain(site), site.files[PATH]);
  assert.deepEqual(await obtain(site), site.files[PATH]);
  assert.equal(site.requestsFor(PATH).length, 1);
});

Deno.test("a redirect to another matrix is refused", async () => {
  await using site = await startSite();
  site.faults[PATH] = [FAULTS.status(301, { location: `/${archivePath("One/beta")}` })];
  await assert.rejects(obtain(site), /offers beta.tar.gz instead/);
});

Deno.test("statuses 404 and 403 are final", async () => {
  await using site = await startSite();
  site.faults[PATH] = [FAULTS.status(404), FAULTS.status(403)];
  await assert.rejects(obtain(site), /no such file: the server answered 404/);
  await assert.rejects(obtain(site), /answered 403/);
  assert.equal(site.requestsFor(PATH).length, 2);
});

Deno.test("Retry-After holds the next request back", async () => {
  await using site = await startSite();
  site.faults[PATH] = [FAULTS.status(429, { "retry-after": "100" })];
  const cache = new Cache(site.options.cache, () => {});
  await assert.rejects(cache.obtain(FILE, { signal: AbortSignal.timeout(300) }), /abort|timed/i);
  assert(site.requestsFor(PATH).length <= 1);
});

Deno.test("cuts are resumed for as long as each gets further", async () => {
  await using site = await startSite();
  site.faults[PATH] = Array(4).fill(FAULTS.cut(1000));
  assert.deepEqual(await obtain(site), site.files[PATH]);
  assert.deepEqual(
    site.requestsFor(PATH).map(({ headers }) => headers.range),
    [undefined, "bytes=1000-", "bytes=2000-", "bytes=3000-", "bytes=4000-"],
  );
});

Deno.test("a server that always cuts and cannot resume is given up on", async () => {
  await using site = await startSite();
  const cutAfresh = (_, ...rest) => FAULTS.cut(1000)({ headers: {} }, ...rest);
  site.faults[PATH] = Array(50).fill(cutAfresh);
  await assert.rejects(obtain(site), /connection was cut.*4 tries/);
});

Deno.test("a stall times out, and a later run resumes it", async () => {
  await using site = await startSite();
  const impatient = { timeoutSeconds: 0.3, retries: 0 };
  site.faults[PATH] = [FAULTS.cut(1000), FAULTS.silence, FAULTS.stall(1)];
  await assert.rejects(obtain(site, { retries: 0 }), /connection was cut/);
  await assert.rejects(obtain(site, impatient), /silent for 0.3 s/);
  await assert.rejects(obtain(site, impatient), /silent for 0.3 s/);
  assert(!existsSync(site.folder.file(`cache/${PATH}`)));
  site.faults[PATH] = [];
  assert.deepEqual(await obtain(site), site.files[PATH]);
  assert.match(site.requestsFor(PATH).at(-1).headers.range, /^bytes=100[01]-$/);
});

Deno.test("a download starts over if it cannot be resumed, or the file has changed", async () => {
  const wrongRange = FAULTS.status(206, { "content-range": "bytes 5-9/10" });
  for (const second of [FAULTS.noRanges, wrongRange, FAULTS.status(416), undefined]) {
    await using site = await startSite();
    site.faults[PATH] = [FAULTS.cut(1000), second];
    await assert.rejects(obtain(site, { retries: 0 }));
    site.files[PATH] = site.files[archivePath("One/beta")];
    assert.deepEqual(await obtain(site), site.files[PATH]);
  }
});

Deno.test("gzip that the server calls an encoding arrives whole", async () => {
  await using site = await startSite();
  const body = site.files[PATH];
  site.faults[PATH] = [
    FAULTS.body(body, { "content-encoding": "gzip", "content-length": body.length }),
  ];
  const got = await obtain(site, { retries: 0 });
  assert(got.equals(body) || got.equals(gunzipSync(body)));
});

Deno.test("a mirror's password stays out of messages", async () => {
  await using site = await startSite();
  site.faults[PATH] = [FAULTS.status(404)];
  const mirror = site.url.replace("//", "//user:secret@");
  await assert.rejects(obtain(site, { mirror }), (error) => !error.message.includes("secret"));
});

Deno.test("a server that has never answered gets one try a file, until it does", async () => {
  await using site = await startSite();
  const cache = new Cache(site.options.cache, () => {});
  const hangUp = (_, response) => response.socket.destroy();
  site.faults[PATH] = [...Array(4).fill(hangUp), FAULTS.status(404), hangUp];
  await assert.rejects(cache.obtain(FILE), /request failed.*3 tries/);
  await assert.rejects(cache.obtain(FILE), /request failed/);
  assert.equal(site.requestsFor(PATH).length, 4);
  await assert.rejects(cache.obtain(FILE), /404/);
  using lease = await cache.obtain(FILE);
  assert(site.files[PATH].equals(Deno.readFileSync(lease.path)));
});

Deno.test("an HTML page does not erase a cached right-hand side", async () => {
  await using site = await startSite();
  const key = "pub/MatrixMarket2/a/b/c_rhs1.mtx.gz";
  const file = { ...siteFile("nist", key, 0), optional: true };
  site.files[key] = site.files[PATH];
  using lease = await new Cache(site.options.cache, () => {}).obtain(file);
  site.faults[key] = [FAULTS.html];
  const refreshing = new Cache({ ...site.options.cache, refresh: true }, () => {});
  await assert.rejects(refreshing.obtain(file), /an HTML page/);
  assert(site.files[key].equals(Deno.readFileSync(lease.path)));
});
