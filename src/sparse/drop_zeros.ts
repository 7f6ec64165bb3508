import { allocateCsr, type Csr, nnz } from "./csr.ts";

/** The number of stored entries that are not zero. */
export function countNonzeros(a: Csr): number {
  const { values } = a;
  let count = 0;
  for (let p = 0, end = nnz(a); p < end; p++) if (values[p] !== 0) count++;
  return count;
}

/** A without its stored zeros; A itself when it has none. */
export function dropZeros(a: Csr): Csr {
  const kept = countNonzeros(a);
  if (kept === nnz(a)) return a;
  const { rows, rowStart, colIndex, values } = a;
  const b = allocateCsr(rows, a.cols, kept);
  for (let i = 0, q = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      if (values[p] === 0) continue;
      b.colIndex[q] = colIndex[p];
      b.values[q++] = values[p];
    }
    b.rowStart[i + 1] = q;
  }
  return b;
}
