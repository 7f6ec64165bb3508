import {
  gather,
  type Indices,
  type ResidentCsr,
  scatter,
  solveTriangle,
  solveTriangleTransposed,
  type Triangle,
  type Vector,
  type Workspace,
} from "../../kernels/mod.ts";
import { nnz, normInf } from "../../sparse/mod.ts";
import type { FactorExtremes, Preconditioner } from "../method.ts";

/** Factors with A·Q ≈ (I + lower)·(diag(pivots) + upper). Rows need not be sorted. */
export interface LuFactors {
  readonly lower: ResidentCsr;
  readonly upper: ResidentCsr;
  readonly pivots: Float64Array;
  /** Column k of A·Q is column colOrder[k] of A. Absent for Q = I. */
  readonly colOrder?: Indices;
  readonly details?: Preconditioner["details"];
}

/** The preconditioner M = L·U·Qᵀ. */
export function luPreconditioner(factors: LuFactors, space: Workspace): Preconditioner {
  const { lower, upper, pivots, colOrder, details } = factors;
  const n = pivots.length;
  const inverseDiagonal = space.uninitializedVector(n);
  for (let i = 0; i < n; i++) inverseDiagonal[i] = 1 / pivots[i];
  const l: Triangle = { shape: "lower", strict: lower, inverseDiagonal: null };
  const u: Triangle = { shape: "upper", strict: upper, inverseDiagonal };
  const permuted = colOrder && space.uninitializedVector(n);

  return {
    nonzeros: nnz(lower) + nnz(upper) + n,
    details,
    apply(r: Vector, z: Vector): void {
      const y = permuted ?? z;
      solveTriangle(space, l, r, y);
      solveTriangle(space, u, y, y);
      if (colOrder) scatter(space, colOrder, null, y, z);
    },
    applyTranspose(r: Vector, z: Vector): void {
      if (colOrder) gather(space, colOrder, null, r, z);
      solveTriangleTransposed(space, u, colOrder ? z : r, z);
      solveTriangleTransposed(space, l, z, z);
    },
    extremes: (): FactorExtremes => ({
      invPivot: normInf(inverseDiagonal),
      maxEntry: Math.max(normInf(lower.values), normInf(upper.values), normInf(pivots)),
    }),
  };
}
