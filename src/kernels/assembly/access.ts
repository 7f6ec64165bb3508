import { type f64, f64x2, type i32, load, store, type usize, type v128 } from "./builtins.ts";

/** array[i] of an Int32Array. */
export function indexAt(array: usize, i: usize): usize {
  return load<i32>(array + (i << 2)) as usize;
}

/** array[i] of a Float64Array. */
export function valueAt(array: usize, i: usize): f64 {
  return load<f64>(array + (i << 3));
}

/** array[i] = value. */
export function setValue(array: usize, i: usize, value: f64): void {
  store<f64>(array + (i << 3), value);
}

/** The sum of both lanes. */
export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a·b, rounded twice: a fused operation would make results depend on the processor. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** array[i] = value, in an Int32Array. */
export function setIndex(array: usize, i: usize, value: usize): void {
  store<i32>(array + (i << 2), value as i32);
}
