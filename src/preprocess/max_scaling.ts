import { type Csr, normInf } from "../sparse/mod.ts";
import { type Scales, unitScale } from "./transform.ts";

/** The scales that bring the rows, and then the columns, to a largest magnitude of 1. */
export function maxNormScales(a: Csr): Scales {
  const { rows, cols, rowStart, colIndex, values } = a;
  const rowScale = new Float64Array(rows), largest = new Float64Array(cols);
  for (let i = 0; i < rows; i++) {
    const end = rowStart[i + 1], r = rowScale[i] = unitScale(normInf(values, rowStart[i], end));
    for (let p = rowStart[i]; p < end; p++) {
      const size = Math.abs(values[p]) * r;
      if (size > largest[colIndex[p]]) largest[colIndex[p]] = size;
    }
  }
  return { rowScale, colScale: largest.map(unitScale) };
}
