/** Small square blocks, each b × b and stored by rows from an offset in a shared array. */
import { isZeroPivot } from "../method.ts";

/** C += sign·A·B. */
export function multiplyAdd(
  b: number,
  sign: number,
  left: Float64Array,
  leftAt: number,
  right: Float64Array,
  rightAt: number,
  out: Float64Array,
  outAt: number,
): void {
  for (let r = 0; r < b; r++, leftAt += b, outAt += b) {
    for (let t = 0, from = rightAt; t < b; t++, from += b) {
      const factor = sign * left[leftAt + t];
      if (factor !== 0) { for (let c = 0; c < b; c++) out[outAt + c] += factor * right[from + c]; }
    }
  }
}

/**
 * Writes the inverse of the leading size × size part of `block` over that of `inverse`, which must
 * be zero, by Gauss-Jordan elimination with row exchanges. Destroys `block`. Returns −1, or the
 * step that found no pivot.
 */
export function invertBlock(
  b: number,
  size: number,
  block: Float64Array,
  inverse: Float64Array,
): number {
  for (let k = 0; k < size; k++) inverse[k * b + k] = 1;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let r = k + 1; r < size; r++) {
      if (Math.abs(block[r * b + k]) > Math.abs(block[best * b + k])) best = r;
    }
    const pivot = block[best * b + k];
    if (isZeroPivot(pivot)) return k;
    raiseRow(b, block, best, k, pivot);
    raiseRow(b, inverse, best, k, pivot);
    for (let r = 0; r < size; r++) {
      const factor = block[r * b + k];
      if (r === k || factor === 0) continue;
      for (let c = 0; c < size; c++) {
        block[r * b + c] -= factor * block[k * b + c];
        inverse[r * b + c] -= factor * inverse[k * b + c];
      }
    }
  }
  return -1;
}

/** Exchanges two rows, and divides the one that becomes row `to` by the pivot. */
function raiseRow(b: number, x: Float64Array, from: number, to: number, pivot: number): void {
  for (let c = 0; c < b; c++) {
    const raised = x[from * b + c];
    x[from * b + c] = x[to * b + c];
    x[to * b + c] = raised / pivot;
  }
}
