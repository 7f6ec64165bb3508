import type { Csr } from "../../sparse/mod.ts";

/** Where the entries of row k in the columns k, k + 1, … begin. */
export function diagonalOnward(a: Csr, k: number): number {
  const { rowStart, colIndex } = a;
  let p = rowStart[k + 1];
  while (p > rowStart[k] && colIndex[p - 1] >= k) p--;
  return p;
}
