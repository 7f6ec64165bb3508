/** J. Bunch, "Equilibration of symmetric matrices in the max-norm" (1971). */
import { type Csr, identityOrder, normInf, transpose } from "../sparse/mod.ts";
import type { Scales } from "./transform.ts";

/** Along a chain of zero diagonals the scales can grow without end. They stop here. */
const LIMIT = 1e150;

/**
 * One scale D for rows and columns, such that D·A·D has no entry above 1 and, if A is symmetric, a
 * 1 in each row that is not empty. An unsymmetric A is scaled as max(|A|, |Aᵀ|) would be.
 */
export function bunchScales(a: Csr): Scales {
  const n = a.rows, t = transpose(a), d = new Float64Array(n);
  const largestAllowed = (i: number): number => Math.min(rowBound(a, i, d), rowBound(t, i, d));
  const capped = (i: number, scale: number): number =>
    Math.min(scale, LIMIT / Math.max(1, rowMax(a, i), rowMax(t, i)));
  // A row that nothing bounds yet keeps d = 0, so that later rows pass over it.
  for (let i = 0; i < n; i++) {
    const scale = largestAllowed(i);
    if (scale < Infinity) d[i] = capped(i, scale);
  }
  // One that is still free, as in [[0, 1], [1, 0]], starts from its largest entry, and takes up any
  // slack once its neighbours have chosen.
  const deferred = identityOrder(n).filter((i) => d[i] === 0);
  for (const i of [...deferred, ...deferred]) {
    const scale = largestAllowed(i), size = Math.max(rowMax(a, i), rowMax(t, i)) || 1;
    d[i] = capped(i, scale < Infinity ? scale : 1 / Math.sqrt(size));
  }
  return { rowScale: d, colScale: d };
}

/** The largest d_i that keeps row i within 1, given the other scales so far. */
function rowBound(a: Csr, i: number, d: Float64Array): number {
  const { rowStart, colIndex, values } = a;
  let largest = 0;
  for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
    const j = colIndex[p], size = Math.abs(values[p]);
    largest = Math.max(largest, j === i ? Math.sqrt(size) : size * d[j]);
  }
  return 1 / largest;
}

function rowMax(a: Csr, i: number): number {
  return normInf(a.values, a.rowStart[i], a.rowStart[i + 1]);
}
