import assert from "node:assert/strict";
import * as fc from "fast-check";
import { z } from "zod";
import { parseOptions } from "../../src/base/options.ts";
import { resolveOperand, resolveSources, sourceSchema } from "../../src/sources/mod.ts";
import { longerNames, withUniqueNames } from "../../src/sources/unique_names.ts";
import { scratch } from "../support/cli.ts";
import { QUICK } from "../support/matrices.ts";
import { diagonalText, load, offlineOptions } from "../support/site.ts";

Deno.test("a faulty entry is explained", () => {
  const faults = [
    [{}, /needs one of files, suitesparse/],
    [{ file: "a" }, /did you mean "files"/],
    [{ files: "a", nist: "b" }, /files and nist need an entry each/],
    [{ nist: "a", rhs: "b" }, /rhs: goes only with files/],
    [{ files: [] }, /files: must not be empty/],
    [{ suitesparse: { row: 5 } }, /did you mean "rows"/],
    [{ suitesparse: { rows: { min: 9, max: 1 } } }, /rows: min must not be above max/],
    [{ suitesparse: { rows: { minimum: 9 } } }, /did you mean "min"/],
    [{ gallery: { name: "poisson2d" } }, /did you mean "poisson-2d"/],
    [{ gallery: { name: "kkt", size: [4, 1] } }, /size\[1\]: must be at least 2/],
  ];
  for (const [source, message] of faults) {
    assert.throws(() => parseOptions(sourceSchema, source), message);
  }
});

Deno.test("every key of an entry is described", () => {
  JSON.stringify(z.toJSONSchema(sourceSchema), (key, value) => {
    if (key !== "properties") return value;
    for (const [name, { description }] of Object.entries(value)) assert(description, name);
    return value;
  });
});

Deno.test("gallery lists multiply out, and a name leaves out defaults but the size", async () => {
  using folder = scratch();
  const options = offlineOptions(folder);
  const refs = await resolveSources([
    { gallery: { name: "helmholtz-2d", size: [3, 4], wavenumber: [1, 20] } },
    { gallery: "helmholtz-2d:size=4" },
  ], options);
  assert.deepEqual(
    refs.map(({ name }) => name.replace("helmholtz-2d:size=", "")),
    ["3,wavenumber=1", "3", "4,wavenumber=1", "4"],
  );
  assert.deepEqual(await resolveOperand([refs[3].origin, refs[3].name], options), [refs[3]]);
  assert.equal((await load(refs[3], options)).matrix.rows, 16);
});

Deno.test("a faulty operand is explained without an entry's path", async () => {
  using folder = scratch();
  const faults = {
    "gallery:kkt:peclet=1": /^gallery:kkt:peclet=1: peclet: unknown key/,
    "gallery:poisson-3d:size=100000": /^poisson-3d:size=100000 has .* the limit is/,
    "gallery:stokes": /^unknown gallery problem "stokes"; did you mean "stokes-2d"/,
    "gallery:": /^expected a name/,
    "collection:quik": /^unknown collection "quik"; did you mean "quick"/,
    "suitesparse:rows=a..b": /rows: must be N, MIN..MAX/,
    "matrics": /^no file "matrics"; cannot look "matrics" up in the SuiteSparse index: /,
    "": /^expected a matrix/,
  };
  for (const [operand, message] of Object.entries(faults)) {
    await assert.rejects(resolveOperand(operand, offlineOptions(folder)), { message });
  }
});

Deno.test("a collection's paths are relative to its file, and it may include others", async () => {
  using folder = scratch();
  const warnings = [];
  folder.write("sets/m/a.mtx", diagonalText(1));
  folder.write("sets/inner.yaml", "matrices:\n  - files: m\nunavailable: [LOST]\n");
  folder.write("outer.yaml", "matrices:\n  - collection: sets/inner.yaml\n  - gallery: kkt\n");
  const refs = await resolveOperand("outer.yaml", offlineOptions(folder, warnings));
  assert.deepEqual(refs.map(({ name }) => name), ["a", "kkt:size=32"]);
  assert.match(warnings[0], /^inner .*LOST$/);
});

Deno.test("a fault in a collection is given its own file and line", async () => {
  using folder = scratch();
  const select = (collection) => resolveSources([{ collection }], offlineOptions(folder));
  folder.write("loop.yaml", "matrices:\n  - gallery: kkt\n  - collection: ./loop.yaml\n");
  folder.write("bad.yaml", "matrices:\n  - gallery:\n      name: kkt\n      peclet: 1\n");
  await assert.rejects(select("loop.yaml"), /loop.yaml:3: .*includes itself/);
  await assert.rejects(select("bad.yaml"), /bad.yaml:4: .*unknown key "peclet"/);
  await assert.rejects(select("gone.yaml"), { path: [0, "collection"] });
});

Deno.test("any set of paths gets distinct names, and a lone name stays short", () => {
  const folders = fc.array(fc.constantFrom("a", "b"), { maxLength: 3 });
  const file = fc.tuple(folders, fc.constantFrom("a", "b", "a.gz"), fc.constantFrom("", ".gz"));
  const property = fc.property(fc.array(file, { maxLength: 12 }), (files) => {
    const candidates = files.map(([folders, name, extension]) => {
      const parts = [...folders, name + extension];
      return { name, origin: `/${parts.join("/")}`, longerNames: longerNames(name, parts) };
    });
    const refs = withUniqueNames(candidates), origins = new Set(candidates.map((c) => c.origin));
    assert.deepEqual(refs.map(({ origin }) => origin), [...origins]);
    assert.equal(new Set(refs.map(({ name }) => name)).size, refs.length);
    for (const { name } of candidates) {
      const sharers = candidates.filter((other) => other.name === name);
      if (origins.size < files.length || sharers.length > 1) continue;
      assert(refs.some((ref) => ref.name === name));
    }
  });
  fc.assert(property, QUICK);
});
