/** Lists of indices and values, as the supernodal factorization picks and stores them. */
import { indexAt, setIndex, setValue, valueAt } from "./access.ts";
import { abs, type f64, max, select, type usize } from "./builtins.ts";

/** 1 if |value| > tolerance, else 0. NaN counts as large, so that dropping hides no overflow. */
export function isLarge(value: f64, tolerance: f64): usize {
  return select<usize>(0, 1, abs<f64>(value) <= tolerance);
}

/** Lists the large ones of x[p · stride], p < n, with label[p] as index, or p if there is none. */
export function listLarge(
  n: usize,
  x: usize,
  stride: usize,
  label: usize,
  tolerance: f64,
  index: usize,
  values: usize,
): usize {
  let count: usize = 0;
  for (let p: usize = 0; p < n; p++) {
    // Writing every entry costs less than a branch that cannot be predicted.
    const value = valueAt(x, p * stride);
    setValue(values, count, value);
    setIndex(index, count, label ? indexAt(label, p) : p);
    count += isLarge(value, tolerance);
  }
  return count;
}

/** Writes n values and then their n indices at `target`. */
export function packEntries(n: usize, index: usize, values: usize, target: usize): void {
  for (let p: usize = 0, targetIndex = target + (n << 3); p < n; p++) {
    setValue(target, p, valueAt(values, p));
    setIndex(targetIndex, p, indexAt(index, p));
  }
}

/** max |x[p]| over p < n. */
export function largestMagnitude(n: usize, x: usize): f64 {
  let largest: f64 = 0;
  for (let p: usize = 0; p < n; p++) largest = max<f64>(largest, abs<f64>(valueAt(x, p)));
  return largest;
}

/** The p in from ≤ p < to with index[p] = wanted; `to` if there is none. */
export function findIndex(index: usize, from: usize, to: usize, wanted: usize): usize {
  while (from < to && indexAt(index, from) !== wanted) from++;
  return from;
}

/** The p in from ≤ p < to with x[p] ≠ 0 and the largest |x[p] + shift|; `from` if all are 0. */
export function findLargest(x: usize, from: usize, to: usize, shift: f64): usize {
  let best = from, largest: f64 = -1;
  for (let p = from; p < to; p++) {
    const value = valueAt(x, p), size = abs<f64>(value + shift);
    if (size > largest && value !== 0) {
      best = p;
      largest = size;
    }
  }
  return best;
}
