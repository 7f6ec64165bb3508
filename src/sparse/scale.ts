import { type Csr, nnz } from "./csr.ts";

/** diag(rowScale) · A · diag(colScale), sharing the pattern of A. */
export function scale(a: Csr, rowScale: Float64Array, colScale: Float64Array): Csr {
  const { rows, rowStart, colIndex, values } = a;
  const scaled = new Float64Array(nnz(a));
  for (let i = 0; i < rows; i++) {
    const r = rowScale[i];
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
      scaled[p] = values[p] * colScale[colIndex[p]] * r;
    }
  }
  return { ...a, values: scaled };
}
