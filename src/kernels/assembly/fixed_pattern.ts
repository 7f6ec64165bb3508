/** Row-wise elimination in a pattern that is known beforehand, with sorted rows. */
import { indexAt, setIndex, setValue, valueAt } from "./access.ts";
import { abs, type f64, type usize } from "./builtins.ts";
import { rowSubtract } from "./sparse.ts";

/** Fills in where the rows of the strict triangles start. */
export function countTriangles(
  n: usize,
  start: usize,
  index: usize,
  lStart: usize,
  uStart: usize,
): void {
  let lower: usize = 0, upper: usize = 0;
  for (let i: usize = 0; i < n; i++) {
    setIndex(lStart, i, lower);
    setIndex(uStart, i, upper);
    const from = indexAt(start, i), to = indexAt(start, i + 1);
    let p = from;
    while (p < to && indexAt(index, p) < i) p++;
    lower += p - from;
    upper += to - (p < to && indexAt(index, p) === i ? p + 1 : p);
  }
  setIndex(lStart, n, lower);
  setIndex(uStart, n, upper);
}

let lStart: usize = 0, lIndex: usize = 0, l: usize = 0;
let uStart: usize = 0, uIndex: usize = 0, u: usize = 0;
let pivots: usize = 0;

/** Takes the arrays of the strict lower triangle, those of the upper one, and the diagonal. */
export function bindTriangles(
  lowerStart: usize,
  lowerIndex: usize,
  lower: usize,
  upperStart: usize,
  upperIndex: usize,
  upper: usize,
  diagonal: usize,
): void {
  lStart = lowerStart;
  lIndex = lowerIndex;
  l = lower;
  uStart = upperStart;
  uIndex = upperIndex;
  u = upper;
  pivots = diagonal;
}

function copyEntries(
  count: usize,
  index: usize,
  values: usize,
  toIndex: usize,
  toValues: usize,
): void {
  for (let p: usize = 0; p < count; p++) {
    setIndex(toIndex, p, indexAt(index, p));
    setValue(toValues, p, valueAt(values, p));
  }
}

/** Copies a matrix into the bound triangles and diagonal. */
export function splitTriangles(n: usize, start: usize, index: usize, values: usize): void {
  for (let i: usize = 0; i < n; i++) {
    const p = indexAt(lStart, i), lower = indexAt(lStart, i + 1) - p;
    const q = indexAt(uStart, i), upper = indexAt(uStart, i + 1) - q;
    const from = indexAt(start, i), right = indexAt(start, i + 1) - upper;
    copyEntries(lower, index + (from << 2), values + (from << 3), lIndex + (p << 2), l + (p << 3));
    setValue(pivots, i, from + lower < right ? valueAt(values, right - 1) : 0.0);
    copyEntries(
      upper,
      index + (right << 2),
      values + (right << 3),
      uIndex + (q << 2),
      u + (q << 3),
    );
  }
}

/** w[j] −= multiplier · u_kj, if row k of U has column j. */
function subtractAt(j: usize, k: usize, multiplier: f64, w: usize): void {
  for (let low = indexAt(uStart, k), high = indexAt(uStart, k + 1); low < high;) {
    const middle = (low + high) >> 1, column = indexAt(uIndex, middle);
    if (column === j) return setValue(w, j, valueAt(w, j) - multiplier * valueAt(u, middle));
    if (column < j) low = middle + 1;
    else high = middle;
  }
}

/** w −= multiplier · (row k of U), in the places of row i only. */
function subtractBySearch(i: usize, k: usize, multiplier: f64, w: usize): void {
  for (let p = indexAt(lStart, i); p < indexAt(lStart, i + 1); p++) {
    subtractAt(indexAt(lIndex, p), k, multiplier, w);
  }
  subtractAt(i, k, multiplier, w);
  for (let p = indexAt(uStart, i); p < indexAt(uStart, i + 1); p++) {
    subtractAt(indexAt(uIndex, p), k, multiplier, w);
  }
}

/**
 * Updates land in w whether or not the pattern has their place, which spares a test in the inner
 * loop. What lands outside it is never read: each row first sets its own places.
 */
function eliminateRow(i: usize, searchRatio: usize, w: usize): f64 {
  const lFrom = indexAt(lStart, i), lTo = indexAt(lStart, i + 1);
  const uFrom = indexAt(uStart, i), uTo = indexAt(uStart, i + 1);
  for (let p = lFrom; p < lTo; p++) setValue(w, indexAt(lIndex, p), valueAt(l, p));
  setValue(w, i, valueAt(pivots, i));
  for (let p = uFrom; p < uTo; p++) setValue(w, indexAt(uIndex, p), valueAt(u, p));

  const longest = searchRatio * (lTo - lFrom + uTo - uFrom + 1);
  for (let p = lFrom; p < lTo; p++) {
    const k = indexAt(lIndex, p), from = indexAt(uStart, k), to = indexAt(uStart, k + 1);
    const multiplier = valueAt(w, k) / valueAt(pivots, k);
    setValue(l, p, multiplier);
    if (to - from > longest) subtractBySearch(i, k, multiplier, w);
    else rowSubtract(uIndex, u, from, to, multiplier, w);
  }
  for (let p = uFrom; p < uTo; p++) setValue(u, p, valueAt(w, indexAt(uIndex, p)));
  return valueAt(w, i);
}

/** Factors the rows from ≤ i < to, but stops after one with an extreme pivot. Returns the last. */
export function eliminateRows(from: usize, to: usize, searchRatio: usize, w: usize): usize {
  for (let i = from; i < to; i++) {
    const pivot = eliminateRow(i, searchRatio, w), size = abs<f64>(pivot);
    setValue(pivots, i, pivot);
    if (!(size > 1e-300 && size < 1e300)) return i;
  }
  return to - 1;
}
