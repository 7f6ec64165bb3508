import { type Csr, rowNorms, transpose } from "../sparse/mod.ts";

/** Factors for each row and each column. */
export interface Scales {
  readonly rowScale: Float64Array;
  readonly colScale: Float64Array;
}

/** The scales that bring the columns, and then the rows, to unit 2-norm. Empty ones get 1. */
export function norm2Scales(a: Csr): Scales {
  const reciprocal = (norm: number): number => Number.isFinite(1 / norm) ? 1 / norm : 1;
  const colScale = rowNorms(transpose(a)).map(reciprocal);
  const values = a.values.map((value, p) => value * colScale[a.colIndex[p]]);
  return { rowScale: rowNorms({ ...a, values }).map(reciprocal), colScale };
}
