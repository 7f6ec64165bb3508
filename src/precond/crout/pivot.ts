import { isZeroPivot, ZeroPivotError } from "../method.ts";

/** Throws unless step k can divide by this pivot. `reached` says that an entry came there. */
export function checkPivot(k: number, pivot: number, reached: boolean): void {
  if (isZeroPivot(pivot) || !Number.isFinite(pivot)) {
    throw new ZeroPivotError(k, reached ? "numerical" : "structural");
  }
}
