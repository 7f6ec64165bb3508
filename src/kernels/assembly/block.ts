/** Dense operations on a height × width block that is stored by columns. */
import { indexAt, setIndex, setValue, valueAt } from "./access.ts";
import { type f64, f64x2, type usize, v128 } from "./builtins.ts";
import { isLarge } from "./entries.ts";
import { lessProduct } from "./panel_product.ts";

/** x = L⁻¹x for the unit lower triangle L of the block's top square. */
export function solveUnitLower(height: usize, width: usize, block: usize, x: usize): void {
  for (let k: usize = 0; k + 1 < width; k++, block += height << 3) {
    const xk = valueAt(x, k);
    for (let i = k + 1; i < width; i++) setValue(x, i, valueAt(x, i) - xk * valueAt(block, i));
  }
}

/** y[p] −= Σ l[p + k · height] · x[k] over k < width, for p < 8. */
function subtractEightRows(height: usize, width: usize, l: usize, x: usize, y: usize): void {
  let y0 = v128.load(y), y1 = v128.load(y, 16), y2 = v128.load(y, 32), y3 = v128.load(y, 48);
  for (const end = x + (width << 3); x < end; x += 8, l += height << 3) {
    const xk = v128.load64_splat(x);
    y0 = lessProduct(y0, xk, v128.load(l));
    y1 = lessProduct(y1, xk, v128.load(l, 16));
    y2 = lessProduct(y2, xk, v128.load(l, 32));
    y3 = lessProduct(y3, xk, v128.load(l, 48));
  }
  v128.store(y, y0);
  v128.store(y, y1, 16);
  v128.store(y, y2, 32);
  v128.store(y, y3, 48);
}

/** y − Σ l[k · height] · x[k] over k < width. */
export function lessRowProduct(y: f64, height: usize, width: usize, l: usize, x: usize): f64 {
  for (let k: usize = 0; k < width; k++) y -= valueAt(l, k * height) * valueAt(x, k);
  return y;
}

/** Eliminates the block's columns from the column that follows them. */
export function eliminateBlock(height: usize, width: usize, block: usize): void {
  const x = block + ((height * width) << 3);
  solveUnitLower(height, width, block, x);
  let i = width;
  for (; i + 8 <= height; i += 8) {
    subtractEightRows(height, width, block + (i << 3), x, x + (i << 3));
  }
  for (; i < height; i++) {
    setValue(x, i, lessRowProduct(valueAt(x, i), height, width, block + (i << 3), x));
  }
}

/** Exchanges rows p and `width` up to column `width`, and divides that column by the pivot. */
export function pivotBlock(height: usize, width: usize, block: usize, p: usize, pivot: f64): void {
  const last = block + ((height * width) << 3);
  for (let column = block; column <= last; column += height << 3) {
    const value = valueAt(column, p);
    setValue(column, p, valueAt(column, width));
    setValue(column, width, value);
  }
  setValue(last, width, pivot);
  const inverse = 1 / pivot, both = f64x2.splat(inverse);
  let i = width + 1;
  for (; i + 2 <= height; i += 2) {
    v128.store(last + (i << 3), f64x2.mul(both, v128.load(last + (i << 3))));
  }
  if (i < height) setValue(last, i, inverse * valueAt(last, i));
}

/** (Σ |l[k · height]|ᵖ / width)^(1/p) over k < width, or their maximum for p = 0, for two rows. */
function twoRowSizes(height: usize, width: usize, l: usize, p: usize): v128 {
  let size = f64x2.splat(0);
  for (let k: usize = 0; k < width; k++, l += height << 3) {
    const value = f64x2.abs(v128.load(l));
    if (p === 0) size = f64x2.max(size, value);
    else size = f64x2.add(size, p === 1 ? value : f64x2.mul(value, value));
  }
  if (p === 0) return size;
  const mean = f64x2.div(size, f64x2.splat(width as f64));
  return p === 1 ? mean : f64x2.sqrt(mean);
}

/** The size of each row below the top square. An odd count reads and writes one number more. */
export function rowSizes(height: usize, width: usize, block: usize, p: usize, sizes: usize): void {
  for (let i = width; i < height; i += 2, sizes += 16) {
    v128.store(sizes, twoRowSizes(height, width, block + (i << 3), p));
  }
}

/**
 * Below the top square, take the rows where the block's last column is above `before` and those
 * where the column after it is above `after`: the share of their union that is in both; 1 if none.
 */
export function likeness(height: usize, width: usize, block: usize, before: f64, after: f64): f64 {
  const next = block + ((height * width) << 3), last = next - (height << 3);
  let both: usize = 0, either: usize = 0;
  for (let i = width; i < height; i++) {
    const a = isLarge(valueAt(last, i), before), b = isLarge(valueAt(next, i), after);
    both += a & b;
    either += a | b;
  }
  return either ? (both as f64) / (either as f64) : 1;
}

/**
 * Shrinks the block in place to its top square and the n rows below it that `kept` lists, in
 * ascending order and from 0, and writes those rows' indices after it.
 */
export function compactBlock(
  height: usize,
  width: usize,
  block: usize,
  rows: usize,
  n: usize,
  kept: usize,
): void {
  let source = block, target = block;
  for (let k: usize = 0; k < width; k++, source += height << 3, target += (width + n) << 3) {
    for (let i: usize = 0; i < width; i++) setValue(target, i, valueAt(source, i));
    const from = source + (width << 3), to = target + (width << 3);
    for (let p: usize = 0; p < n; p++) setValue(to, p, valueAt(from, indexAt(kept, p)));
  }
  for (let p: usize = 0; p < n; p++) setIndex(target, p, indexAt(rows, width + indexAt(kept, p)));
}
