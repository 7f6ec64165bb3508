import { type Csr, rowNorms, transpose } from "../sparse/mod.ts";
import { type Scales, unitScale } from "./transform.ts";

/** The scales that bring the columns, and then the rows, to unit 2-norm. Empty ones get 1. */
export function norm2Scales(a: Csr): Scales {
  const colScale = rowNorms(transpose(a)).map(unitScale);
  const values = a.values.map((value, p) => value * colScale[a.colIndex[p]]);
  return { rowScale: rowNorms({ ...a, values }).map(unitScale), colScale };
}
