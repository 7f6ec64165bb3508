import type { Csr } from "./csr.ts";

/** Two measures of symmetry, from 0 to 1. */
export interface Symmetry {
  /** The share of stored off-diagonal entries, zeros included, whose mirror image is stored. */
  readonly pattern: number;
  /** The share of off-diagonal nonzeros whose mirror image is equal. */
  readonly numerical: number;
}

/**
 * Symmetry as the SuiteSparse index defines it: 1 for a diagonal matrix, 0 for a rectangular one.
 * Values count as equal when they differ by at most `tolerance`, relatively.
 */
export function symmetry(a: Csr, tolerance = 0): Symmetry {
  if (a.rows !== a.cols) return { pattern: 0, numerical: 0 };
  const { rows, rowStart, colIndex, values } = a;
  // Rows are visited in order, so the search for each mirror image resumes where the last ended.
  const cursor = rowStart.slice(0, rows);
  let stored = 0, nonzero = 0, mirrored = 0, equal = 0;
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const j = colIndex[p];
      if (j === i) continue;
      stored++;
      if (values[p] !== 0) nonzero++;
      const end = rowStart[j + 1];
      let q = cursor[j];
      while (q < end && colIndex[q] < i) q++;
      cursor[j] = q;
      if (q === end || colIndex[q] !== i) continue;
      mirrored++;
      if (values[p] === 0) continue;
      if (Math.abs(values[p] - values[q]) <= tolerance * Math.abs(values[p])) equal++;
    }
  }
  return { pattern: stored ? mirrored / stored : 1, numerical: nonzero ? equal / nonzero : 1 };
}

/** Whether A = Aᵀ but for the rounding that a symmetric scaling leaves. */
export function isSymmetric(a: Csr): boolean {
  return symmetry(a, 8 * Number.EPSILON).numerical === 1;
}
