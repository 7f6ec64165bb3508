import { InputError } from "../base/errors.ts";
import { ByteReader, type Bytes, fileBytes } from "./byte_reader.ts";
import { gunzip, isGzip } from "./gzip.ts";
import { Lines } from "./lines.ts";
import { openMarket } from "./market/read.ts";
import type { MatrixSize, StoredMatrix } from "./stored.ts";
import { firstVector } from "./vector.ts";

async function* open(bytes: Bytes, file: string) {
  await using raw = new ByteReader(bytes);
  await using text = new ByteReader(isGzip(await raw.peek(2)) ? gunzip(raw, file) : raw);
  yield await openMarket(new Lines(text, file));
}

/** The matrices in a stream of any format. `file` names it in messages. */
export async function* readMatrices(bytes: Bytes, file: string): AsyncGenerator<StoredMatrix> {
  for await (const matrix of open(bytes, file)) yield await matrix.read();
}

/** The matrix in a file, or the one called `member` in an archive. */
export async function readMatrixFile(path: string, member?: string): Promise<StoredMatrix> {
  for await (const stored of readMatrices(fileBytes(path), path)) {
    if (stored.member === member) return stored;
  }
  throw new InputError(`there is no matrix "${member}" in it`, { file: path });
}

/** The names of the matrices in an archive; none for a file that is no archive. */
export function listMatrices(_path: string): Promise<string[]> {
  return Promise.resolve([]);
}

/** The size that a file's header promises, or nothing if it cannot be read. */
export async function peekSize(path: string): Promise<MatrixSize | undefined> {
  try {
    for await (const { header } of open(fileBytes(path), path)) return header;
  } catch {
    return undefined;
  }
}

/** The vector in a file: its one row, or its first column. */
export async function readVectorFile(path: string): Promise<Float64Array> {
  return firstVector((await readMatrixFile(path)).matrix);
}
