import type { Csr } from "./csr.ts";

/** The nonzeros of a matrix given as an array of rows. */
export function fromDense(dense: readonly (readonly number[])[]): Csr {
  const rowStart = [0], colIndex: number[] = [], values: number[] = [];
  for (const row of dense) {
    row.forEach((value, j) => {
      if (value === 0) return;
      colIndex.push(j);
      values.push(value);
    });
    rowStart.push(values.length);
  }
  return {
    rows: dense.length,
    cols: dense[0]?.length ?? 0,
    rowStart: Int32Array.from(rowStart),
    colIndex: Int32Array.from(colIndex),
    values: Float64Array.from(values),
  };
}

/** A as an array of rows. */
export function toDense(a: Csr): number[][] {
  return Array.from({ length: a.rows }, (_, i) => {
    const row = new Array<number>(a.cols).fill(0);
    for (let p = a.rowStart[i]; p < a.rowStart[i + 1]; p++) row[a.colIndex[p]] = a.values[p];
    return row;
  });
}
