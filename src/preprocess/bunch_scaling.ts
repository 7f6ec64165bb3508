/** J. Bunch, "Equilibration of symmetric matrices in the max-norm" (1971). */
import { type Csr, transpose } from "../sparse/mod.ts";
import { type Scales, unitScale } from "./transform.ts";

/**
 * One scale D for rows and columns, such that D·A·D has no entry above 1 and, if A is symmetric, a
 * 1 in each row that is not empty. An unsymmetric A is scaled as max(|A|, |Aᵀ|) would be.
 */
export function bunchScales(a: Csr): Scales {
  const n = a.rows, t = transpose(a), d = new Float64Array(n);
  // A row with nothing up to its diagonal keeps d = 0, so that later rows pass over it.
  for (let i = 0; i < n; i++) {
    const largest = Math.max(largestScaled(a, i, d), largestScaled(t, i, d));
    if (largest > 0) d[i] = unitScale(largest);
  }
  // A row whose entries all meet such rows, as in [[0, 1], [1, 0]], is free to choose.
  for (let i = 0; i < n; i++) {
    if (d[i] === 0) d[i] = unitScale(Math.max(largestScaled(a, i, d), largestScaled(t, i, d)));
  }
  return { rowScale: d, colScale: d };
}

/** The larger of √|a_ii| and every d_j·|a_ij|. */
function largestScaled(a: Csr, i: number, d: Float64Array): number {
  const { rowStart, colIndex, values } = a;
  let largest = 0;
  for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
    const j = colIndex[p], size = Math.abs(values[p]);
    largest = Math.max(largest, j === i ? Math.sqrt(size) : size * d[j]);
  }
  return largest;
}
