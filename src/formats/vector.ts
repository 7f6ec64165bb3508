import type { Csr } from "../sparse/csr.ts";
import { transpose } from "../sparse/transpose.ts";

/** The first column, dense. */
export function firstColumn({ rows, rowStart, colIndex, values }: Csr): Float64Array {
  const x = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const p = rowStart[i];
    if (p < rowStart[i + 1] && colIndex[p] === 0) x[i] = values[p];
  }
  return x;
}

/** The values of a single row, or else of the first column. */
export function firstVector(a: Csr): Float64Array {
  return firstColumn(a.rows === 1 ? transpose(a) : a);
}
