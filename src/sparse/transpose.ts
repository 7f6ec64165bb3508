import { allocateCsr, type Csr, nnz } from "./csr.ts";

/** Aᵀ. Its rows come out sorted even when those of A are not. */
export function transpose(a: Csr): Csr {
  const { rows, cols, rowStart, colIndex, values } = a;
  const entries = nnz(a);
  const t = allocateCsr(cols, rows, entries);
  const { rowStart: start, colIndex: index, values: x } = t;
  for (let p = 0; p < entries; p++) start[colIndex[p] + 1]++;
  for (let j = 0; j < cols; j++) start[j + 1] += start[j];
  const next = start.slice(0, cols);
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
      const q = next[colIndex[p]]++;
      index[q] = i;
      x[q] = values[p];
    }
  }
  return t;
}
