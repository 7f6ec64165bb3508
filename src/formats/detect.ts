/** Tells a matrix file's format by its content, or says what the file is instead. */
import { InputError } from "../base/errors.ts";
import { isBoeing, supplementKind } from "./boeing/header.ts";
import { openBoeing } from "./boeing/read.ts";
import type { ByteReader } from "./byte_reader.ts";
import { quote } from "./fields.ts";
import { HEAD_BYTES, Lines } from "./lines.ts";
import { BANNER } from "./market/header.ts";
import { openMarket } from "./market/read.ts";
import type { OpenMatrix } from "./stored.ts";
import { sniffEncoding } from "./text.ts";

/** A file that does not even claim to be a matrix. An archive may hold such files. */
export class NotAMatrixError extends InputError {
  override readonly name = "NotAMatrixError";
}

/** By the first bytes, read as Latin-1. */
const BINARY_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^BZh\d/, 'it is compressed with bzip2; pipe it through "bzip2 -dc", or use gzip'],
  [/^\xfd7zXZ/, 'it is compressed with xz; pipe it through "xz -dc", or use gzip'],
  [/^\(\xb5\/\xfd/, 'it is compressed with zstd; pipe it through "zstd -dc", or use gzip'],
  [/^(7z\xbc\xaf|Rar!)/, "it is a 7-Zip or RAR archive; use tar or zip"],
  [/^MATLAB \d/, "it is a MATLAB .mat file; save the matrix as Matrix Market"],
];

const TEXT_KINDS: readonly (readonly [RegExp, string])[] = [
  [
    /^\s*<(!doctype\s+html|html|head|body|!--|\?xml)/i,
    "it is an HTML page, not a matrix; the download probably failed",
  ],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, not a matrix; run "git lfs pull"'],
  [/^(\/annex|[./]*\.git\/annex)\/objects/, 'it is a git-annex pointer; run "git annex get"'],
  [/\0/, "it is binary data, not a Matrix Market or Harwell-Boeing file"],
];

/** Reads the header of a file in any matrix format. */
export async function openMatrix(reader: ByteReader, file: string): Promise<OpenMatrix> {
  const head = await reader.peek(HEAD_BYTES);
  const text = new TextDecoder(sniffEncoding(head)).decode(head);
  const first = text.split(/[\r\n]/).filter((line) => line.trim() !== "");
  if (BANNER.test(text)) return openMarket(new Lines(reader, file));
  if (isBoeing(first)) return openBoeing(new Lines(reader, file));
  if (first.length === 0 && head.length < HEAD_BYTES) {
    throw new NotAMatrixError("the file is empty", { file });
  }
  const magic = String.fromCharCode(...head.subarray(0, 8)), supplement = supplementKind(first);
  const [, kind] = BINARY_KINDS.find(([start]) => start.test(magic)) ??
    TEXT_KINDS.find(([start]) => start.test(text)) ?? [];
  if (kind) {
    throw new NotAMatrixError(kind, { file, line: /HTML|pointer/.test(kind) ? 1 : undefined });
  }
  throw new NotAMatrixError(
    supplement
      ? `it is a Rutherford-Boeing file of vectors only (${supplement}), with no matrix`
      : 'the banner is missing: expected "%%MatrixMarket matrix coordinate real general" or ' +
        `the like, or a Harwell-Boeing header, not ${quote(first[0]?.trim() ?? "")}`,
    { file, line: supplement ? 2 : 1 },
  );
}
