import assert from "node:assert/strict";
import { resolveOperand } from "../../src/sources/mod.ts";
import { diagonalText, FAULTS, load, startSite, tarGz } from "../support/site.ts";

const firstValue = async (ref, site) => (await load(ref, site.options)).matrix.values[0];

Deno.test("a URL is downloaded again only if its file has changed", async () => {
  await using site = await startSite();
  site.files["my set/m é.mtx"] = Buffer.from(diagonalText(1));
  const [ref] = await resolveOperand(`${site.url}/my set/m é.mtx?raw=1`, site.options);
  assert.equal(ref.name, "m é");
  assert.equal(await firstValue(ref, site), 1);
  assert.equal(await firstValue(ref, site), 1);
  assert(site.requestsFor("my set/m é.mtx")[1].headers["if-none-match"]);
  site.files["my set/m é.mtx"] = Buffer.from(diagonalText(2));
  assert.equal(await firstValue(ref, site), 2);
  assert.deepEqual(site.warnings, []);

  site.faults["my set/m é.mtx"] = [FAULTS.status(500)];
  assert.equal(await firstValue(ref, site), 2);
  assert.match(site.warnings[0], /500.*using the cached copy/);
});

Deno.test("an archive at a URL yields all its matrices, but not in a dry run", async () => {
  await using site = await startSite();
  site.files["download"] = tarGz({ "a.mtx": diagonalText(1), "100% b.mtx": diagonalText(2) });
  const url = `${site.url}/download`;
  assert.equal((await resolveOperand(url, { ...site.options, dryRun: true })).length, 1);
  assert.equal(site.requestsFor("download").length, 0);
  const refs = await resolveOperand(url, site.options);
  assert.deepEqual(refs.map(({ name }) => name).sort(), ["100% b", "a"]);
  const [again] = await resolveOperand(refs.find(({ name }) => name !== "a").origin, site.options);
  assert.equal(await firstValue(again, site), 2);
});

Deno.test("a dead URL fails when it is used, unless shards must agree on it", async () => {
  await using site = await startSite();
  const url = `${site.url}/gone.tar.gz`;
  const [ref] = await resolveOperand(url, site.options);
  await assert.rejects(load(ref, site.options), /gone.tar.gz: no such file/);
  await assert.rejects(resolveOperand(url, { ...site.options, exact: true }), /no such file/);
  await assert.rejects(resolveOperand("http://", site.options), /no http or https URL/);
});

Deno.test("a URL's cut body of no stated length, or an error text, is never cached", async () => {
  const text = diagonalText(1);
  const cut = (_, response) => response.socket.end(`HTTP/1.0 200 OK\r\n\r\n${text.slice(0, 58)}`);
  const busy = FAULTS.body('{"error":"busy"}', { "content-length": 16 });
  for (const [fault, message] of [[cut, /line 3: .*promises 2/], [busy, /line 1: the banner/]]) {
    await using site = await startSite({ retries: 0 });
    site.files["m.mtx"] = Buffer.from(text);
    site.faults["m.mtx"] = [fault];
    const [ref] = await resolveOperand(`${site.url}/m.mtx`, site.options);
    await assert.rejects(firstValue(ref, site), message);
    assert.equal(await firstValue(ref, site), 1);
  }
});

Deno.test("parts of two versions of a file are never joined", async () => {
  for (
    const validators of [() => ({}), (x) => ({ "last-modified": new Date(x * 1e9).toUTCString() })]
  ) {
    await using site = await startSite();
    // It honours Range but not If-Range.
    const version = (x, isCut = false) => (request, response) => {
      const text = diagonalText(x), from = Number(/\d+/.exec(request.headers.range) ?? 0);
      response.writeHead(from ? 206 : 200, {
        ...validators(x),
        "content-length": text.length - from,
        "content-range": `bytes ${from}-${text.length - 1}/${text.length}`,
      });
      if (isCut) response.write(text.slice(0, -5), () => response.socket.end());
      else response.end(text.slice(from));
    };
    site.faults["m.mtx"] = [version(1, true), version(7), version(7)];
    const [ref] = await resolveOperand(`${site.url}/m.mtx`, site.options);
    assert.equal(await firstValue(ref, site), 7);
  }
});

Deno.test("a URL's password stays out of the origin", async () => {
  await using site = await startSite();
  const url = `${site.url}/m.mtx`;
  const [ref] = await resolveOperand(url.replace("//", "//user:secret@"), site.options);
  assert.equal(ref.origin, url);
});
