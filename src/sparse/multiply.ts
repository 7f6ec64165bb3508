import type { Csr } from "./csr.ts";

/** A·x. */
export function multiply(a: Csr, x: Float64Array): Float64Array {
  const { rows, rowStart, colIndex, values } = a;
  const y = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
      sum += values[p] * x[colIndex[p]];
    }
    y[i] = sum;
  }
  return y;
}
