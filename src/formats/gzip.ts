import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../base/errors.ts";
import { type Bytes, CHUNK_BYTES } from "./byte_reader.ts";
import { pump } from "./pump.ts";

/** Whether a file that starts so is gzipped. */
export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** The inflated bytes. A wrong checksum or a missing end is an `InputError`. */
export async function* gunzip(bytes: Bytes, file: string): AsyncGenerator<Uint8Array> {
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  const pumped = pump(bytes, inflater, file);
  try {
    for await (const chunk of inflater) {
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(explain(messageOf(error)), { file });
  } finally {
    inflater.destroy();
    await pumped;
  }
}

function explain(cause: string): string {
  if (/unexpected end/.test(cause)) return "the gzip data is truncated: the file ends too soon";
  if (/header check/.test(cause)) return "the gzip data is followed by something that is not gzip";
  return `the gzip data is damaged (${cause.replace(/(data|length) check/, "checksum")})`;
}
