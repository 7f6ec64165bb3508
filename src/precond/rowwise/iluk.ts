/**
 * ILU(k): E. Chow and Y. Saad, "Experimental study of ILU preconditioners for indefinite matrices"
 * (1997), section 2.1 and Algorithm 2.1. The pattern always holds the whole diagonal.
 */
import { z } from "zod";
import type { ResidentCsr, Workspace } from "../../kernels/mod.ts";
import { type Csr, findEntry } from "../../sparse/mod.ts";
import { definePreconditioner } from "../method.ts";
import { levelPattern, worthSearching } from "../shared/level_pattern.ts";
import { luPreconditioner } from "../shared/lu.ts";
import { checkPivot, isUsablePivot } from "../shared/pivot.ts";
import { stabilizationOptions, Stabilizer } from "../shared/stabilize.ts";

/** Incomplete LU by level of fill. */
export const iluk = definePreconditioner({
  name: "iluk",
  summary: "Incomplete LU by level of fill (Chow and Saad 1997)",
  options: z.strictObject({
    level: z.int().min(0).default(0).describe("The highest level of fill that is kept"),
    ...stabilizationOptions,
  }),
  principal: ["level"],
  setup(a, options, space) {
    const pattern = options.level === 0 ? a : levelPattern(a, options.level);
    const [lower, upper] = splitPattern(pattern, space);
    const stabilizer = new Stabilizer(options);
    const pivots = space.uninitializedVector(a.rows);
    eliminate(a, lower, upper, pivots, stabilizer, space);
    return luPreconditioner({ lower, upper, pivots, details: stabilizer.details }, space);
  },
});

/** Room for the strict triangles of a pattern, with their indices filled in. */
function splitPattern(pattern: Csr, space: Workspace): [ResidentCsr, ResidentCsr] {
  const { rows: n, rowStart, colIndex } = pattern;
  const lStart = space.uninitializedIndices(n + 1), uStart = space.uninitializedIndices(n + 1);
  lStart[0] = uStart[0] = 0;
  for (let i = 0; i < n; i++) {
    const end = rowStart[i + 1];
    let p = rowStart[i];
    while (p < end && colIndex[p] < i) p++;
    lStart[i + 1] = lStart[i] + p - rowStart[i];
    uStart[i + 1] = uStart[i] + end - (p < end && colIndex[p] === i ? p + 1 : p);
  }
  const lIndex = space.uninitializedIndices(lStart[n]);
  const uIndex = space.uninitializedIndices(uStart[n]);
  for (let i = 0; i < n; i++) {
    for (let q = lStart[i], p = rowStart[i]; q < lStart[i + 1]; q++) lIndex[q] = colIndex[p++];
    for (let q = uStart[i + 1], p = rowStart[i + 1]; q > uStart[i];) uIndex[--q] = colIndex[--p];
  }
  const size = { rows: n, cols: n };
  return [
    { ...size, rowStart: lStart, colIndex: lIndex, values: space.uninitializedVector(lStart[n]) },
    { ...size, rowStart: uStart, colIndex: uIndex, values: space.uninitializedVector(uStart[n]) },
  ];
}

/** Overwrites the values of `lower` and `upper`, and `pivots`, with the factors of A. */
function eliminate(
  a: Csr,
  lower: Csr,
  upper: Csr,
  pivots: Float64Array,
  stabilizer: Stabilizer,
  space: Workspace,
): void {
  const { rows: n, rowStart, colIndex, values } = a;
  const { rowStart: lStart, colIndex: lIndex, values: l } = lower;
  const { rowStart: uStart, colIndex: uIndex, values: u } = upper;
  const mark = space.mark();
  // Updates land in w whether or not the pattern has their place, which spares a test in the inner
  // loop. What lands outside the pattern is never read: each row first resets its own places.
  const w = space.vector(n);
  const uSums = stabilizer.options.relax === 0 ? null : space.uninitializedVector(n);

  for (let i = 0; i < n; i++) {
    const lEnd = lStart[i + 1], uEnd = uStart[i + 1];
    w[i] = 0;
    for (let p = lStart[i]; p < lEnd; p++) w[lIndex[p]] = 0;
    for (let p = uStart[i]; p < uEnd; p++) w[uIndex[p]] = 0;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) w[colIndex[p]] = values[p];

    const longest = worthSearching(lEnd - lStart[i] + uEnd - uStart[i]);
    for (let p = lStart[i]; p < lEnd; p++) {
      const k = lIndex[p], multiplier = l[p] = w[k] / pivots[k], end = uStart[k + 1];
      if (end - uStart[k] > longest) subtractBySearch(w, i, multiplier, k, lower, upper);
      else for (let q = uStart[k]; q < end; q++) w[uIndex[q]] -= multiplier * u[q];
    }
    let uSum = 0;
    for (let p = uStart[i]; p < uEnd; p++) uSum += u[p] = w[uIndex[p]];

    // What was dropped is the row sum of A less that of L·U.
    let dropped = 0;
    if (uSums) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) dropped += values[p];
      for (let p = lStart[i]; p < lEnd; p++) dropped -= l[p] * uSums[lIndex[p]];
      dropped -= uSum + w[i];
    }
    pivots[i] = stabilizer.pivot(w[i], dropped);
    if (uSums) uSums[i] = uSum + pivots[i];
    if (!isUsablePivot(pivots[i])) checkPivot(i, pivots[i], reachesDiagonal(a, lower, upper, i));
  }
  space.release(mark);
}

/** w −= multiplier · (row k of U), in the places of row i only. */
function subtractBySearch(
  w: Float64Array,
  i: number,
  multiplier: number,
  k: number,
  lower: Csr,
  upper: Csr,
): void {
  const subtractAt = (j: number): void => {
    const q = findEntry(upper, k, j);
    if (q >= 0) w[j] -= multiplier * upper.values[q];
  };
  subtractAt(i);
  for (const { rowStart, colIndex } of [lower, upper]) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) subtractAt(colIndex[p]);
  }
}

/** Whether A or any update put a nonzero in position (i, i). */
function reachesDiagonal(a: Csr, lower: Csr, upper: Csr, i: number): boolean {
  const isNonzero = (m: Csr, row: number): boolean => {
    const p = findEntry(m, row, i);
    return p >= 0 && m.values[p] !== 0;
  };
  for (let p = lower.rowStart[i]; p < lower.rowStart[i + 1]; p++) {
    if (lower.values[p] !== 0 && isNonzero(upper, lower.colIndex[p])) return true;
  }
  return isNonzero(a, i);
}
