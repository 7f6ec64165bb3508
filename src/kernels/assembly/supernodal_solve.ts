/**
 * Solves with supernodal factors, in place. Outside the supernodes' top squares, column j of U is
 * columns[2j] entries packed at the address columns[2j + 1]. d holds the pivots' reciprocals.
 */
import { indexAt, setIndex, setValue, valueAt } from "./access.ts";
import { lessRowProduct, solveUnitLower } from "./block.ts";
import { type f64, f64x2, max, type usize, v128 } from "./builtins.ts";
import { largestMagnitude } from "./entries.ts";
import { lessProduct } from "./panel_product.ts";
import { entryOf, firstOf, heightOf, recordOf, rowsOf, widthOf } from "./supernode.ts";

/** z[index[p]] −= alpha · values[p] for p < n. */
function subtractSparse(n: usize, index: usize, values: usize, alpha: f64, z: usize): void {
  for (let p: usize = 0; p < n; p++) {
    const i = indexAt(index, p);
    setValue(z, i, valueAt(z, i) - alpha * valueAt(values, p));
  }
}

/** Σ values[p] · z[index[p]] over p < n. */
function dotSparse(n: usize, index: usize, values: usize, z: usize): f64 {
  let sum: f64 = 0;
  for (let p: usize = 0; p < n; p++) sum += valueAt(values, p) * valueAt(z, indexAt(index, p));
  return sum;
}

/** z[rows[p]] −= Σ l[p + k · height] · x[k] over k < width, for p < 4. */
function subtractFourRows(record: usize, l: usize, x: usize, rows: usize, z: usize): void {
  const a = z + (indexAt(rows, 0) << 3), b = z + (indexAt(rows, 1) << 3);
  const c = z + (indexAt(rows, 2) << 3), d = z + (indexAt(rows, 3) << 3);
  let low = v128.load64_lane(b, v128.load64_zero(a), 1);
  let high = v128.load64_lane(d, v128.load64_zero(c), 1);
  const stride = heightOf(record) << 3;
  for (const end = x + (widthOf(record) << 3); x < end; x += 8, l += stride) {
    const xk = v128.load64_splat(x);
    low = lessProduct(low, xk, v128.load(l));
    high = lessProduct(high, xk, v128.load(l, 16));
  }
  setValue(a, 0, f64x2.extract_lane(low, 0));
  setValue(b, 0, f64x2.extract_lane(low, 1));
  setValue(c, 0, f64x2.extract_lane(high, 0));
  setValue(d, 0, f64x2.extract_lane(high, 1));
}

function forwardBySupernode(record: usize, z: usize): void {
  const width = widthOf(record), height = heightOf(record), below = height - width;
  const x = z + (firstOf(record) << 3), l = entryOf(record, width, 0), rows = rowsOf(record);
  if (width === 1) return subtractSparse(below, rows, l, valueAt(x, 0), z);
  solveUnitLower(height, width, entryOf(record, 0, 0), x);
  let p: usize = 0;
  for (; p + 4 <= below; p += 4) subtractFourRows(record, l + (p << 3), x, rows + (p << 2), z);
  for (; p < below; p++) {
    const i = indexAt(rows, p);
    setValue(z, i, lessRowProduct(valueAt(z, i), height, width, l + (p << 3), x));
  }
}

function backwardBySupernode(record: usize, columns: usize, d: usize, z: usize): void {
  const first = firstOf(record), x = z + (first << 3);
  for (let k = widthOf(record); k-- > 0;) {
    const j = first + k, zj = valueAt(z, j) * valueAt(d, j), u = entryOf(record, 0, k);
    setValue(z, j, zj);
    for (let i: usize = 0; i < k; i++) setValue(x, i, valueAt(x, i) - zj * valueAt(u, i));
    const n = indexAt(columns, 2 * j), values = indexAt(columns, 2 * j + 1);
    subtractSparse(n, values + (n << 3), values, zj, z);
  }
}

function forwardTransposed(record: usize, columns: usize, d: usize, z: usize): void {
  const first = firstOf(record), x = z + (first << 3);
  for (let k: usize = 0; k < widthOf(record); k++) {
    const j = first + k, n = indexAt(columns, 2 * j), values = indexAt(columns, 2 * j + 1);
    const rest = valueAt(z, j) - dotSparse(n, values + (n << 3), values, z);
    setValue(z, j, lessRowProduct(rest, 1, k, entryOf(record, 0, k), x) * valueAt(d, j));
  }
}

function backwardTransposed(record: usize, z: usize): void {
  const width = widthOf(record), below = heightOf(record) - width, x = z + (firstOf(record) << 3);
  for (let k = width; k-- > 0;) {
    const rest = valueAt(x, k) - dotSparse(below, rowsOf(record), entryOf(record, width, k), z);
    const next = k + 1, l = entryOf(record, next, k);
    setValue(x, k, lessRowProduct(rest, 1, width - next, l, x + (next << 3)));
  }
}

/** z = (LU)⁻¹z. */
export function solveSupernodal(n: usize, table: usize, columns: usize, d: usize, z: usize): void {
  for (let s: usize = 1; s <= n; s++) forwardBySupernode(recordOf(table, s), z);
  for (let s = n; s > 0; s--) backwardBySupernode(recordOf(table, s), columns, d, z);
}

/** z = (LU)⁻ᵀz. */
export function solveSupernodalTransposed(
  n: usize,
  table: usize,
  columns: usize,
  d: usize,
  z: usize,
): void {
  for (let s: usize = 1; s <= n; s++) forwardTransposed(recordOf(table, s), columns, d, z);
  for (let s = n; s > 0; s--) backwardTransposed(recordOf(table, s), z);
}

/** Replaces each row index i of n supernodes by stepOf[i]. */
export function renumberRows(n: usize, table: usize, stepOf: usize): void {
  for (let s: usize = 1; s <= n; s++) {
    const record = recordOf(table, s), rows = rowsOf(record);
    for (let p: usize = 0, below = heightOf(record) - widthOf(record); p < below; p++) {
      setIndex(rows, p, indexAt(stepOf, indexAt(rows, p)));
    }
  }
}

/** The largest magnitude that n supernodes and their columns of U store. */
export function largestInFactors(n: usize, table: usize, columns: usize): f64 {
  let largest: f64 = 0;
  for (let s: usize = 1; s <= n; s++) {
    const record = recordOf(table, s), first = firstOf(record), width = widthOf(record);
    largest = max<f64>(largest, largestMagnitude(width * heightOf(record), entryOf(record, 0, 0)));
    for (let j = first; j < first + width; j++) {
      const size = largestMagnitude(indexAt(columns, 2 * j), indexAt(columns, 2 * j + 1));
      largest = max<f64>(largest, size);
    }
  }
  return largest;
}
