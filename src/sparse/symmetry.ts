import type { Csr } from "./csr.ts";

/** The shares of off-diagonal nonzeros whose mirror image is nonzero, and is equal. */
export interface Symmetry {
  readonly pattern: number;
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
  let offDiagonal = 0, mirrored = 0, equal = 0;
  for (let i = 0; i < rows; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const j = colIndex[p];
      if (j === i || values[p] === 0) continue;
      offDiagonal++;
      const end = rowStart[j + 1];
      let q = cursor[j];
      while (q < end && colIndex[q] < i) q++;
      cursor[j] = q;
      if (q === end || colIndex[q] !== i || values[q] === 0) continue;
      mirrored++;
      if (Math.abs(values[p] - values[q]) <= tolerance * Math.abs(values[p])) equal++;
    }
  }
  if (offDiagonal === 0) return { pattern: 1, numerical: 1 };
  return { pattern: mirrored / offDiagonal, numerical: equal / offDiagonal };
}

/** Whether A = Aᵀ but for the rounding that a symmetric scaling leaves. */
export function isSymmetric(a: Csr): boolean {
  return symmetry(a, 8 * Number.EPSILON).numerical === 1;
}
