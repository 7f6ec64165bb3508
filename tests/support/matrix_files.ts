// Matrix files and archives made in memory, and ways to read them.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { InputError } from "../../src/base/errors.ts";
import { readMatrices } from "../../src/formats/mod.ts";
import { toDense } from "../../src/sparse/mod.ts";

export const bytesOf = (content) =>
  typeof content === "string" ? new TextEncoder().encode(content) : content;

export const join = (...parts) => new Uint8Array(parts.flatMap((part) => [...bytesOf(part)]));

export const gzip = (content) => new Uint8Array(gzipSync(bytesOf(content)));

/** A Matrix Market file from the end of its banner and its lines. */
export const market = (kind, ...lines) => `%%MatrixMarket matrix ${kind}\n${lines.join("\n")}\n`;

/** A real general coordinate file. */
export const general = (...lines) => market("coordinate real general", ...lines);

/** The content in chunks of the given sizes, over and over. */
export async function* chunked(content, sizes = [Infinity]) {
  const bytes = bytesOf(content);
  for (let at = 0, k = 0; at < bytes.length; k++) {
    yield bytes.slice(at, at += sizes[k % sizes.length]);
  }
}

export const readAll = (content, sizes?) =>
  Array.fromAsync(readMatrices(chunked(content, sizes), "f"));

export async function readOne(content, sizes?) {
  const all = await readAll(content, sizes);
  assert.equal(all.length, 1);
  return all[0];
}

export const readDense = async (content, sizes?) => toDense((await readOne(content, sizes)).matrix);

/** Asserts that reading fails with an `InputError` whose message matches. */
export async function assertRefused(content, message) {
  await assert.rejects(readAll(content), (error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, message);
    return true;
  });
}

/** A tar archive of `{ name: content }`, with space-padded sizes as SuiteSparse's have. */
export function tar(members, { magic = "ustar  \0" } = {}) {
  const blocks = Object.entries(members).flatMap(([name, content]) => {
    const body = bytesOf(content), header = new Uint8Array(512);
    const put = (at, text) => header.set(bytesOf(text), at);
    put(0, name);
    put(124, `${body.length.toString(8).padStart(11)} `);
    put(148, `        ${name.endsWith("/") ? 5 : 0}`);
    put(257, magic);
    put(148, `${header.reduce((sum, byte) => sum + byte, 0).toString(8).padStart(6)}\0`);
    return [header, body, new Uint8Array(-body.length & 511)];
  });
  return join(...blocks, new Uint8Array(1024));
}

/** A zip archive of `{ name: content }`. */
export async function zip(members, options = {}) {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await import("@zip.js/zip.js");
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [name, content] of Object.entries(members)) {
    await writer.add(name, new Uint8ArrayReader(bytesOf(content)));
  }
  return await writer.close();
}

/** A Harwell-Boeing file; `rhs` is its fifth line. */
export function boeing({ type = "RUA", sizes = [2, 2, 3], formats, rhs = "", lines }) {
  const counts = (...numbers) => numbers.map((n) => `${n}`.padStart(14)).join("");
  return [
    `${"A title".padEnd(72)}KEY`,
    counts(lines.length, 1, 1, 1, rhs ? 1 : 0),
    type.padEnd(14) + counts(...sizes, 0),
    formats.map((format, k) => format.padEnd(k < 2 ? 16 : 20)).join(""),
    ...rhs ? [rhs] : [],
    ...lines,
    "",
  ].join("\n");
}
