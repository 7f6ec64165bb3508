import {
  gather,
  matvec,
  scatter,
  solveTriangle,
  solveTriangleTransposed,
  type Triangle,
  type Vector,
  type Workspace,
} from "../../kernels/mod.ts";
import { type Csr, nnz, normInf } from "../../sparse/mod.ts";
import type { Preconditioner } from "../method.ts";
import { SparseAccumulator } from "../shared/sparse_accumulator.ts";

/** Factors with P·A·Pᵀ ≈ L·D·Lᵀ, for a unit L and a D of 1 × 1 and 2 × 2 blocks. */
export interface LdlFactors {
  /** Lᵀ without its diagonal. Rows need not be sorted. */
  readonly columns: Csr;
  readonly d: Csr;
  readonly inverseD: Csr;
  /** Row k of P·A is row order[k] of A. */
  readonly order: Int32Array;
}

/**
 * The preconditioner M = Pᵀ·L·D·Lᵀ·P. Its `nonzeros` are those of L + D + Lᵀ, since nnz(A) counts
 * both triangles too; the detail `storedEntries` counts L once.
 */
export function ldlPreconditioner(factors: LdlFactors, space: Workspace): Preconditioner {
  const { d } = factors, n = d.rows;
  const columns = space.copyMatrix(factors.columns), inverseD = space.copyMatrix(factors.inverseD);
  const order = space.copyIndices(factors.order), y = space.uninitializedVector(n);
  const lt: Triangle = { shape: "upper", strict: columns, inverseDiagonal: null };
  const apply = (r: Vector, z: Vector): void => {
    gather(space, order, null, r, z);
    solveTriangleTransposed(space, lt, z, z);
    matvec(space, inverseD, z, y);
    solveTriangle(space, lt, y, y);
    scatter(space, order, null, y, z);
  };
  return {
    apply,
    applyTranspose: apply,
    nonzeros: 2 * nnz(columns) + nnz(d),
    details: { storedEntries: nnz(columns) + nnz(d), twoByTwoPivots: (nnz(d) - n) / 2 },
    extremes: () => ({
      invPivot: normInf(inverseD.values),
      maxEntry: Math.max(normInf(columns.values), largestInU(d, columns)),
    }),
  };
}

/** The largest magnitude in U = D·Lᵀ. */
function largestInU(d: Csr, columns: Csr): number {
  const row = new SparseAccumulator(d.rows), { rowStart } = columns;
  let largest = normInf(d.values, 0, nnz(d));
  for (let k = 0; k < d.rows; k++) {
    row.clear();
    for (let p = d.rowStart[k]; p < d.rowStart[k + 1]; p++) {
      row.addScaled(d.values[p], columns, rowStart[d.colIndex[p]], rowStart[d.colIndex[p] + 1]);
    }
    for (let p = 0; p < row.count; p++) {
      largest = Math.max(largest, Math.abs(row.values[row.index[p]]));
    }
  }
  return largest;
}
