import {
  solveTriangle,
  solveTriangleTransposed,
  type Triangle,
  type Vector,
  type Workspace,
} from "../../kernels/mod.ts";
import { nnz, normInf } from "../../sparse/mod.ts";
import type { FactorExtremes, Preconditioner } from "../method.ts";
import type { BlockRows } from "./block_rows.ts";

/** Factors with A ≈ (I + lower)·D·(I + upper), D being block diagonal. */
export interface BlockLuFactors {
  readonly lower: BlockRows;
  readonly upper: BlockRows;
  /** The blocks of D⁻¹, one after another. */
  readonly inverses: Float64Array;
  /** The largest magnitude in D·(I + upper). */
  readonly largestInUpper: number;
  readonly details: Preconditioner["details"];
}

/** The preconditioner M = L·D·U. The zeros within blocks of L and U are not stored. */
export function blockLuPreconditioner(factors: BlockLuFactors, space: Workspace): Preconditioner {
  const { largestInUpper, details } = factors, { n, b } = factors.lower;
  const lower = space.copyMatrix(factors.lower.toCsr());
  const upper = space.copyMatrix(factors.upper.toCsr());
  const l: Triangle = { shape: "lower", strict: lower, inverseDiagonal: null };
  const u: Triangle = { shape: "upper", strict: upper, inverseDiagonal: null };
  const { inverses } = factors, y = space.uninitializedVector(n), ragged = n % b;

  return {
    nonzeros: nnz(lower) + nnz(upper) + (n - ragged) * b + ragged ** 2,
    details,
    apply(r: Vector, z: Vector): void {
      solveTriangle(space, l, r, y);
      multiplyBlocks(inverses, b, 1, y, z);
      solveTriangle(space, u, z, z);
    },
    applyTranspose(r: Vector, z: Vector): void {
      solveTriangleTransposed(space, u, r, y);
      multiplyBlocks(inverses, 1, b, y, z);
      solveTriangleTransposed(space, l, z, z);
    },
    extremes: (): FactorExtremes => ({
      invPivot: normInf(inverses),
      maxEntry: Math.max(normInf(lower.values), largestInUpper),
    }),
  };
}

/** z = diag(blocks)·y. The steps are the block size and 1, or 1 and the size to transpose. */
function multiplyBlocks(
  blocks: Float64Array,
  rowStep: number,
  colStep: number,
  y: Float64Array,
  z: Float64Array,
): void {
  const n = y.length, b = rowStep * colStep;
  for (let first = 0; first < n; first += b) {
    const size = Math.min(b, n - first);
    for (let r = 0; r < size; r++) {
      let sum = 0;
      for (let c = 0, p = first * b + r * rowStep; c < size; c++, p += colStep) {
        sum += blocks[p] * y[first + c];
      }
      z[first + r] = sum;
    }
  }
}
