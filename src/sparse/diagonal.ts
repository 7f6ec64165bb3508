import type { Csr } from "./csr.ts";

/** Where entry (i, j) is stored, or −1. */
export function findEntry(a: Pick<Csr, "rowStart" | "colIndex">, i: number, j: number): number {
  const { rowStart, colIndex } = a;
  let low = rowStart[i];
  let high = rowStart[i + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (colIndex[middle] === j) return middle;
    if (colIndex[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The diagonal, with zeros where it is not stored. */
export function diagonal(a: Csr): Float64Array {
  const d = new Float64Array(Math.min(a.rows, a.cols));
  for (let i = 0; i < d.length; i++) {
    const p = findEntry(a, i, i);
    if (p >= 0) d[i] = a.values[p];
  }
  return d;
}
