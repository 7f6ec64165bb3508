import { allocateCsr, type Csr } from "../../sparse/mod.ts";

/**
 * The listed rows of A, with column j moved to position[j] − from and kept if from ≤ position[j] <
 * to. Rows come out unsorted, which no part of a level minds, and saves two transpositions.
 */
export function submatrix(
  a: Csr,
  rows: Int32Array,
  position: Int32Array,
  from = 0,
  to = a.cols,
): Csr {
  const { rowStart, colIndex, values } = a;
  let room = 0;
  for (let i = 0; i < rows.length; i++) room += rowStart[rows[i] + 1] - rowStart[rows[i]];
  const b = allocateCsr(rows.length, to - from, room);
  const { rowStart: start, colIndex: index, values: x } = b;
  for (let i = 0, q = 0; i < rows.length; i++) {
    for (let p = rowStart[rows[i]], end = rowStart[rows[i] + 1]; p < end; p++) {
      const j = position[colIndex[p]];
      if (j < from || j >= to) continue;
      index[q] = j - from;
      x[q++] = values[p];
    }
    start[i + 1] = q;
  }
  return b;
}
