/**
 * A real matrix in compressed sparse rows. Row i holds the entries rowStart[i] ≤ p < rowStart[i+1].
 * Unless a routine says otherwise, columns ascend within a row and none repeats.
 */
export interface Csr {
  readonly rows: number;
  readonly cols: number;
  readonly rowStart: Int32Array;
  readonly colIndex: Int32Array;
  readonly values: Float64Array;
}

/** The number of stored entries. */
export function nnz(a: Csr): number {
  return a.rowStart[a.rows];
}

/** An all-zero matrix with room for `entries`, for the caller to fill. */
export function allocateCsr(rows: number, cols: number, entries: number): Csr {
  return {
    rows,
    cols,
    rowStart: new Int32Array(rows + 1),
    colIndex: new Int32Array(entries),
    values: new Float64Array(entries),
  };
}
