/** The entries of a file as they are read, and the whole matrix that they stand for. */
import { InputError } from "../base/errors.ts";
import { counted } from "../base/units.ts";
import { assemble } from "../sparse/assemble.ts";
import { nnz } from "../sparse/csr.ts";
import type { Header, StoredMatrix } from "./stored.ts";

/** Entries in the order of the file, indexed from 0. Only complex ones have imaginary parts. */
export interface Entries {
  readonly rowIndex: Int32Array;
  readonly colIndex: Int32Array;
  readonly values: Float64Array;
  readonly imaginary: Float64Array;
}

/** Room for `count` entries. The system lends the memory only as it is written. */
export function allocateEntries({ field }: Header, count: number, file: string): Entries {
  try {
    return {
      rowIndex: new Int32Array(count),
      colIndex: new Int32Array(count),
      values: new Float64Array(count),
      imaginary: new Float64Array(field === "complex" ? count : 0),
    };
  } catch {
    throw new InputError(`not enough memory for the ${count} entries promised`, { file });
  }
}

/** The sign of an entry's mirror image: of its real part, and of its imaginary part. */
const MIRRORS = {
  "general": [0, 0],
  "symmetric": [1, 1],
  "skew-symmetric": [-1, -1],
  "hermitian": [1, -1],
} as const;

/** The whole matrix, with the triangle that was left out filled in and duplicates summed. */
export function buildMatrix(header: Header, entries: Entries, file: string): StoredMatrix {
  const { rows, cols, format, field, storage } = header;
  const triplets = { rows, cols, ...entries }, [realSign, imaginarySign] = MIRRORS[storage];
  const matrix = assemble(triplets, realSign);
  const imaginary = field === "complex"
    ? assemble({ ...triplets, values: entries.imaginary }, imaginarySign).values
    : undefined;
  if (field === "pattern") matrix.values.fill(1);
  const warnings: string[] = [];
  const duplicates = storage === "general" ? header.entries - nnz(matrix) : 0;
  if (duplicates > 0) warnings.push(`${file}: summed ${counted(duplicates, "duplicate")}`);
  return { format, field, storage, matrix, imaginary, warnings };
}
