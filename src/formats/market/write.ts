/** Writes Matrix Market, with the fewest digits that read back as the same doubles. */
import { fileError } from "../../base/errors.ts";
import { type Csr, nnz } from "../../sparse/csr.ts";
import { CHUNK_BYTES } from "../byte_reader.ts";

const encoder = new TextEncoder();

function digits(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** A as `coordinate real general`, row by row. */
export function* matrixMarketChunks(a: Csr): Generator<Uint8Array> {
  const { rows, cols, rowStart, colIndex, values } = a;
  let text = `%%MatrixMarket matrix coordinate real general\n${rows} ${cols} ${nnz(a)}\n`;
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      text += `${i + 1} ${colIndex[p] + 1} ${digits(values[p])}\n`;
      if (text.length < CHUNK_BYTES) continue;
      yield encoder.encode(text);
      text = "";
    }
  }
  yield encoder.encode(text);
}

/** x as an n × 1 `array real general`. */
function* vectorChunks(x: Float64Array): Generator<Uint8Array> {
  yield encoder.encode(`%%MatrixMarket matrix array real general\n${x.length} 1\n`);
  const step = CHUNK_BYTES / 16;
  for (let i = 0; i < x.length; i += step) {
    yield encoder.encode(`${Array.from(x.subarray(i, i + step), digits).join("\n")}\n`);
  }
}

/** Writes {@linkcode matrixMarketChunks} to a file. */
export function writeMatrixMarket(path: string, a: Csr): Promise<void> {
  return writeChunks(path, matrixMarketChunks(a));
}

/** Writes {@linkcode vectorChunks} to a file. */
export function writeVector(path: string, x: Float64Array): Promise<void> {
  return writeChunks(path, vectorChunks(x));
}

async function writeChunks(path: string, chunks: Iterable<Uint8Array>): Promise<void> {
  try {
    using file = await Deno.create(path);
    for (const chunk of chunks) {
      for (let done = 0; done < chunk.length;) done += await file.write(chunk.subarray(done));
    }
  } catch (error) {
    throw fileError(error, path);
  }
}
