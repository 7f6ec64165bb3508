import { FactorOverflowError, isZeroPivot, ZeroPivotError } from "../method.ts";

/** Whether a factorization can go on with this pivot. */
export function isUsablePivot(pivot: number): boolean {
  return Number.isFinite(pivot) && !isZeroPivot(pivot);
}

/** Throws unless step k can divide by this pivot. `reached` says that a nonzero came there. */
export function checkPivot(k: number, pivot: number, reached: boolean): void {
  if (isUsablePivot(pivot)) return;
  if (!Number.isFinite(pivot)) throw new FactorOverflowError(k);
  throw new ZeroPivotError(k, reached ? "numerical" : "structural");
}
