import type { Csr } from "../sparse/mod.ts";

/**
 * A scaled and permuted matrix B, and how it came from A: with r = rowOrder[i] and c = colOrder[j],
 * B[i][j] = rowScale[r] · A[r][c] · colScale[c]. Scales are indexed as A is.
 */
export interface Transform {
  readonly matrix: Csr;
  readonly rowOrder: Int32Array;
  readonly colOrder: Int32Array;
  readonly rowScale: Float64Array;
  readonly colScale: Float64Array;
}

/** Factors for each row and each column. */
export interface Scales {
  readonly rowScale: Float64Array;
  readonly colScale: Float64Array;
}

/** The factor that brings a norm to 1; or 1 if there is none, as for an empty row. */
export function unitScale(norm: number): number {
  const factor = 1 / norm;
  return factor > 0 && factor < Infinity ? factor : 1;
}
