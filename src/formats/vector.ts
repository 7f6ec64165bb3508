import type { Csr } from "../sparse/csr.ts";

/** The values of a single row, or else of the first column. */
export function firstVector({ rows, cols, rowStart, colIndex, values }: Csr): Float64Array {
  const x = new Float64Array(rows === 1 ? cols : rows);
  if (rows === 1) {
    for (let p = 0; p < rowStart[1]; p++) x[colIndex[p]] = values[p];
  } else {
    for (let i = 0; i < rows; i++) {
      const p = rowStart[i];
      if (p < rowStart[i + 1] && colIndex[p] === 0) x[i] = values[p];
    }
  }
  return x;
}
